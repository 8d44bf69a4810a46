/**
 * What flows into and out of the job. Public API, but for {@link io.tuckerflow.records.Unnamed}.
 */
package io.tuckerflow.records;
