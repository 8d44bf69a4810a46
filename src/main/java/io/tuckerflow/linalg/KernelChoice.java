package io.tuckerflow.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.Supplier;

/**
 * The kernel that this JVM uses, chosen once.
 *
 * <p>The vector kernel is loaded by name, since linking it fails where the module is absent. {@code
 * -Dtuckerflow.kernel=scalar} forces the scalar one.
 */
record KernelChoice(Supplier<Kernel> factory, String explanation) {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String PROPERTY = "tuckerflow.kernel";

  static final KernelChoice CURRENT =
      of(ModuleLayer.boot().findModule(MODULE).isPresent(), System.getProperty(PROPERTY, ""));

  static KernelChoice of(boolean hasModule, String requested) {
    if (requested.equals("scalar")) {
      return scalar("-D" + PROPERTY + "=scalar asks for it. Remove that flag for the faster one.");
    }
    if (!hasModule) {
      return scalar(
          "the vector module is absent. For the faster one start Java with --add-modules="
              + MODULE
              + " (on a cluster, in env.java.opts.taskmanager).");
    }
    if (!hasFusedMultiplyAdd()) {
      return scalar("this processor has no fused multiply-add instruction.");
    }
    return new KernelChoice(KernelChoice::newVectorKernel, "Using the vector kernel.");
  }

  private static KernelChoice scalar(String reason) {
    return new KernelChoice(ScalarKernel::new, "Using the scalar kernel, because " + reason);
  }

  /** Without the instruction, the JDK emulates it with BigDecimal, thousands of times slower. */
  private static boolean hasFusedMultiplyAdd() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (RuntimeException | LinkageError notHotSpot) {
      return true;
    }
  }

  private static Kernel newVectorKernel() {
    try {
      return Class.forName(Kernel.class.getPackageName() + ".vector.VectorKernel")
          .asSubclass(Kernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The vector kernel is missing from the jar.", e);
    }
  }
}
