/** Anomaly detection in hyperspectral cubes, as in section 5.1 of the paper. Internal. */
package io.tuckerflow.image;
