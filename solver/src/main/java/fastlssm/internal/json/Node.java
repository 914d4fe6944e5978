package fastlssm.internal.json;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Gamma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A value that {@link Json} has read. Each getter checks it, and its error names the place. */
public final class Node {
  private final String path;
  private final Object value;

  Node(String path, Object value) {
    this.path = path;
    this.value = value;
  }

  /** Returns an error that says what this value must be. */
  public IllegalArgumentException mustBe(String what) {
    return new IllegalArgumentException(path + " must be " + what);
  }

  /** Returns whether this is an object with the key. */
  public boolean has(String key) {
    return value instanceof Map<?, ?> map && map.containsKey(key);
  }

  /** Returns an object's keys in the file's order, or none if this is not an object. */
  public List<String> keys() {
    return value instanceof Map<?, ?> map
        ? map.keySet().stream().map(Object::toString).toList()
        : List.of();
  }

  /** Returns whether this is the given text. */
  public boolean is(String text) {
    return text.equals(value);
  }

  /** Returns a field. */
  public Node get(String key) {
    String place = path.isEmpty() ? key : path + "." + key;
    Object field = value instanceof Map<?, ?> map ? map.get(key) : null;
    if (field == null) {
      throw new IllegalArgumentException(place + " is missing");
    }
    return new Node(place, field);
  }

  /** Returns whether this is an array. */
  public boolean isArray() {
    return value instanceof List;
  }

  /** Returns an array's items. */
  public List<Node> items() {
    if (value instanceof List<?> list) {
      return IntStream.range(0, list.size())
          .mapToObj(i -> new Node(path + "[" + i + "]", list.get(i)))
          .toList();
    }
    throw mustBe("an array");
  }

  /** Returns the items of an array of a known length. */
  public List<Node> items(int count) {
    List<Node> items = items();
    if (items.size() != count) {
      throw mustBe("an array of " + count + ", not of " + items.size());
    }
    return items;
  }

  /** Returns a string. */
  public String text() {
    if (value instanceof String text) {
      return text;
    }
    throw mustBe("text");
  }

  /** Returns the constant whose name, in lower case, this text is. */
  @SafeVarargs
  public final <T extends Enum<T>> T oneOf(T... constants) {
    List<String> names = new ArrayList<>();
    for (T constant : constants) {
      names.add(constant.name().toLowerCase(Locale.ROOT));
      if (is(names.get(names.size() - 1))) {
        return constant;
      }
    }
    throw mustBe("one of " + names);
  }

  /** Returns true or false. */
  public boolean flag() {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw mustBe("true or false");
  }

  /** Returns a whole number. */
  public long whole() {
    if (value instanceof Integer || value instanceof Long) {
      return ((Number) value).longValue();
    }
    throw mustBe("a whole number");
  }

  /** Returns a whole number in a range. */
  public int integer(int least, int most) {
    if (whole() < least || whole() > most) {
      throw mustBe("from " + least + " to " + most);
    }
    return (int) whole();
  }

  /** Returns a finite number, or NaN for null. */
  public double numberOrNaN() {
    return value instanceof Double number && number.isNaN() ? Double.NaN : number();
  }

  /** Returns a finite number. */
  public double number() {
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw mustBe("a finite number");
  }

  /** Returns a number above 0. */
  public double positive() {
    if (number() <= 0) {
      throw mustBe("above 0");
    }
    return number();
  }

  /** Returns a number that is 0 or more. */
  public double nonNegative() {
    if (number() < 0) {
      throw mustBe("0 or more");
    }
    return number();
  }

  /** Returns an array of finite numbers. */
  public double[] vector(int length) {
    return items(length).stream().mapToDouble(Node::number).toArray();
  }

  /** Returns an array of rows, flat. */
  public double[] matrix(int rows, int columns) {
    return items(rows).stream()
        .flatMapToDouble(row -> Arrays.stream(row.vector(columns)))
        .toArray();
  }

  /** Returns a gamma distribution. */
  public Gamma gamma() {
    return new Gamma(get("shape").positive(), get("rate").positive());
  }

  /** Returns the d × d matrix that was read from here, if it is positive definite. */
  public double[] definite(double[] matrix, int d) {
    if (Cholesky.of(d, matrix).isEmpty()) {
      throw mustBe("positive definite");
    }
    return matrix;
  }
}
