// Builds a heap of the shape that dumps_test.sh describes, says so, and waits for its input to end.
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

public class Shape {
  // Its elements take `words` words, less one for the header.
  static long[] tag(int words) {
    return new long[words - 1];
  }

  static class Pair {
    long[] left = tag(1301);
    long[] right = tag(1302);
  }

  static final Pair pair = new Pair();
  static final long[] afterPair = tag(1303);

  static class Tagged {
    short before = 1;
    long[] tag;
  }

  static class Node extends Tagged {
    double between = 2;
    Node[] children;

    Node(int levels) {
      tag = tag(levels == 1 ? 1237 : 1231);
      if (levels > 1) children = new Node[] {new Node(levels - 1), null, new Node(levels - 1)};
    }
  }

  static class Link extends Tagged {
    long[] referent; // an ordinary field, despite its name
    Link next;

    Link(long[] shared, Link next) {
      tag = tag(1249);
      referent = shared;
      this.next = next;
    }
  }

  static Link ring(int count) {
    Link last = new Link(tag(1259), null);
    Link first = last;
    for (int made = 1; made < count; made++) first = new Link(last.referent, first);
    last.next = first;
    return first;
  }

  static final Node tree = new Node(6);
  static final Link ring = ring(100);
  static final SoftReference<long[]> cache = new SoftReference<>(tag(1277));
  static final ClassValue<long[]> perClass =
      new ClassValue<>() {
        @Override
        protected long[] computeValue(Class<?> type) {
          return tag(1283);
        }
      };
  static final WeakReference<long[]> forgotten = new WeakReference<>(tag(1289));

  public static void main(String[] arguments) throws IOException {
    for (Class<?> type : new Class<?>[] {String.class, Node.class, int[].class}) perClass.get(type);
    System.out.println("ready");
    System.in.read();
  }
}
