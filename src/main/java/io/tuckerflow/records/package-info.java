/** What flows into and out of the job. Public API. */
package io.tuckerflow.records;
