/**
 * Reads a run's output folder back: how well its scores rank the labelled faults, and one HTML page
 * about it. Internal: the commands {@code evaluate} and {@code report} are its public face.
 */
package io.tuckerflow.report;
