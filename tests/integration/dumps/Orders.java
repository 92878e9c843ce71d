// java Orders young|full BEFORE.hprof AFTER.hprof: dumps its heap just before and just after one
// collection. A tree and a list share the same items, each of which is known by the length of its
// array. All were allocated in a random order, among garbage. With -Darray=true, an array holds them too.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

public class Orders {
  record Item(float[] mark) {}

  record Node(Item item, Node left, Node right) {}

  record Link(Item item, Link next) {}

  static Link list;
  static Node tree;
  static Item[] array;
  static volatile Object sink;

  static Node grow(List<Item> items) {
    if (items.isEmpty()) return null;
    int half = (items.size() + 1) / 2;
    return new Node(items.get(0), grow(items.subList(1, half)), grow(items.subList(half, items.size())));
  }

  static void build() {
    Random random = new Random(1);
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < 255; i++) {
      items.add(new Item(new float[2 * (1 + i)]));
      sink = new byte[4000];
    }
    Collections.shuffle(items, random);
    tree = grow(items);
    Collections.shuffle(items, random);
    for (Item item : items) list = new Link(item, list);
    if (Boolean.getBoolean("array")) array = items.toArray(new Item[0]);
  }

  static long collections() {
    long count = 0;
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans())
      count += collector.getCollectionCount();
    return count;
  }

  public static void main(String[] arguments) throws IOException {
    HotSpotDiagnosticMXBean dumper = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    build();
    dumper.dumpHeap(arguments[1], false);
    if (arguments[0].equals("full")) System.gc();
    while (collections() == 0) sink = new byte[1 << 16];
    dumper.dumpHeap(arguments[2], false);
  }
}
