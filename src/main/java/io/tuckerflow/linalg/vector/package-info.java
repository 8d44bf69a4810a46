/** The kernel on the Vector API. Nothing else needs that module. Internal. */
package io.tuckerflow.linalg.vector;
