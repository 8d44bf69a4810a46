/** Allocation from low-rank moment estimates, as in section 5.2 of the paper. Internal. */
package io.tuckerflow.portfolio;
