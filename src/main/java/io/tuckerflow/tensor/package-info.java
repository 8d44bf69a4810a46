/** Packed symmetric tensors, and a sample moment that is never formed. Internal. */
package io.tuckerflow.tensor;
