/** One key's model as the job sees it, and its score, threshold and causes. Internal. */
package io.tuckerflow.detect;
