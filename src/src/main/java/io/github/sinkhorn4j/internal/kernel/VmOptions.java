package io.github.sinkhorn4j.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Reads HotSpot's options. */
final class VmOptions {
  private VmOptions() {}

  /** The option's value, or "" where this JVM lacks the option or the means to read it. */
  static String get(String name) {
    try {
      HotSpotDiagnosticMXBean bean =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return bean == null ? "" : bean.getVMOption(name).getValue();
    } catch (RuntimeException | LinkageError unavailable) {
      return "";
    }
  }
}
