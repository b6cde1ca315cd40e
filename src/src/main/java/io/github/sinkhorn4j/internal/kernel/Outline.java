package io.github.sinkhorn4j.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * Keeps a large vector loop from being inlined into its callers.
 *
 * <p>Inlined into a sweep, such a loop loses its constants to the stack, which halves its speed, or
 * exhausts C2's budget for inlining and boxes its vectors. Which happens varies from run to run.
 * Only the JDK's own classes may ask not to be inlined, but C2 cannot see through a method handle
 * in an instance field, and the call costs a few nanoseconds.
 */
final class Outline {
  private Outline() {}

  /** The owner's static method of this name. Keep it in an instance field, not in a constant. */
  static MethodHandle of(Class<?> owner, String name) {
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getName().equals(name)) {
        try {
          return MethodHandles.lookup().unreflect(method);
        } catch (IllegalAccessException e) {
          throw new LinkageError(name + " must be visible in its package", e);
        }
      }
    }
    throw new NoSuchMethodError(owner.getName() + "." + name);
  }

  /** What to throw when a handle has thrown. An error goes straight on. */
  static RuntimeException failure(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(thrown);
  }
}
