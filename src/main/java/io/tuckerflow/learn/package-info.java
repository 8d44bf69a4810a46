/**
 * The one learner: its two phases, AdaGrad, normalisation, the tail and held-out samples.
 *
 * <p>{@link io.tuckerflow.learn.Settings}, {@link io.tuckerflow.learn.Setting} and the types of
 * their values are public API. The rest is internal.
 */
package io.tuckerflow.learn;
