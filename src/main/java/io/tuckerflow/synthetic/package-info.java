/** Seeded streams of made-up samples. Internal. */
package io.tuckerflow.synthetic;
