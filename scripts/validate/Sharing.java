// java Sharing PROGRAM ORDERS [FILE.hprof]: keeps the same orders in two collections, has the young
// generation collected once, and prints each collection's name and the nanoseconds that a scan of it
// takes for each order. With a file, it dumps the heap there instead.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

public class Sharing {
  static final class Order {
    final long date;
    final int[] amounts;

    Order(Random random) {
      date = random.nextLong();
      amounts = new int[2 + random.nextInt(6)];
    }
  }

  static final class HashFirst {
    static final Map<Integer, Order> byId = new HashMap<>();
    static final Map<Long, Order> byDate = new TreeMap<>();
  }

  static final class TreeFirst {
    static final Map<Long, Order> byDate = new TreeMap<>();
    static final Map<Integer, Order> byId = new HashMap<>();
  }

  static final class Early {
    static final List<Order> queue = new LinkedList<>();
  }

  static final class Late {
    static final List<Order> shuffled = new ArrayList<>();
  }

  static final class Store {
    static final Store only = new Store();
    final Set<Order> sorted = new TreeSet<>(Comparator.comparingLong(order -> order.date));
    final Set<Order> open = new HashSet<>();
  }

  static final class Cache {
    static final Collection<Order> log = new ArrayDeque<>();
    static final Map<Long, Order> recent = new LinkedHashMap<>();
  }

  record Scan(String name, Collection<Order> orders) {}

  static volatile Object sink;

  static void fill(String program, int count) {
    Random random = new Random(1);
    List<Order> all = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      Order order = new Order(random);
      all.add(order);
      switch (program) {
        case "hash-first" -> {
          HashFirst.byId.put(id, order);
          HashFirst.byDate.put(order.date, order);
        }
        case "tree-first" -> {
          TreeFirst.byId.put(id, order);
          TreeFirst.byDate.put(order.date, order);
        }
        case "two-classes" -> Early.queue.add(order);
        case "one-object" -> {
          Store.only.sorted.add(order);
          Store.only.open.add(order);
        }
        default -> Cache.recent.put(order.date, order);
      }
    }
    Collections.shuffle(all, random);
    if (program.equals("two-classes")) Late.shuffled.addAll(all);
    if (program.equals("linked-map")) Cache.log.addAll(all);
  }

  static List<Scan> scans(String program) {
    return switch (program) {
      case "hash-first" -> List.of(
          new Scan("HashFirst.byId", HashFirst.byId.values()),
          new Scan("HashFirst.byDate", HashFirst.byDate.values()));
      case "tree-first" -> List.of(
          new Scan("TreeFirst.byDate", TreeFirst.byDate.values()),
          new Scan("TreeFirst.byId", TreeFirst.byId.values()));
      case "two-classes" -> List.of(
          new Scan("Early.queue", Early.queue), new Scan("Late.shuffled", Late.shuffled));
      case "one-object" -> List.of(
          new Scan("Store.sorted", Store.only.sorted), new Scan("Store.open", Store.only.open));
      default -> List.of(
          new Scan("Cache.log", Cache.log), new Scan("Cache.recent", Cache.recent.values()));
    };
  }

  static long collections() {
    long count = 0;
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans())
      count += collector.getCollectionCount();
    return count;
  }

  static double medianNanoseconds(Collection<Order> orders) {
    double[] times = new double[21];
    for (int round = 0; round < times.length; round++) {
      long sum = 0;
      long start = System.nanoTime();
      for (Order order : orders) sum += order.date + order.amounts[0];
      times[round] = (double) (System.nanoTime() - start) / orders.size();
      sink = sum;
    }
    Arrays.sort(times);
    return times[times.length / 2];
  }

  public static void main(String[] arguments) throws IOException {
    fill(arguments[0], Integer.parseInt(arguments[1]));
    if (arguments.length > 2) {
      ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(arguments[2], true);
      return;
    }
    if (collections() > 0) throw new IllegalStateException("the young generation is too small");
    while (collections() == 0) sink = new byte[1 << 16];
    for (Scan scan : scans(arguments[0]))
      System.out.println(scan.name() + " " + medianNanoseconds(scan.orders()));
  }
}
