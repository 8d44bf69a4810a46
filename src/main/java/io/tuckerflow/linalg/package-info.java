/**
 * Dense kernels, thin QR and Cholesky. Internal.
 *
 * <p>A matrix is an array of vectors, so a batch of samples is used where it lies, and a basis is
 * the array of its r columns.
 */
package io.tuckerflow.linalg;
