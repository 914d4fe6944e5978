package fastlssm.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * Java serialisation of all that Spark shuffles, caches or collects. Spark's own serializer then
 * sees only bytes: its Kryo cannot rebuild records, and would need each class registered.
 */
final class Packing {
  private Packing() {}

  static byte[] pack(Serializable object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return bytes.toByteArray();
  }

  static <T> T unpack(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(
          "cannot read a "
              + type.getSimpleName()
              + "; the driver and the executors need the same release of fastlssm",
          e);
    }
  }
}
