// java Shop.java ORDERS FILE.hprof: runs a small web shop, then dumps the live objects of its heap.
// Orders come from random customers and old ones expire, so the heap has aged. shop.js is its twin.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

public class Shop {
  record Product(String name, int cents) {}

  record Customer(String name, LinkedList<Order> orders) {}

  record Line(Product product, int quantity) {}

  record Order(String code, Customer customer, List<Line> lines) {}

  static Shop running;

  final Random random = new Random(1);
  final int orderCount;
  final List<Product> products = new ArrayList<>();
  final Map<String, Customer> customers = new HashMap<>();
  final Map<String, Order> ordersByCode = new TreeMap<>();

  Shop(int orderCount) {
    this.orderCount = orderCount;
    for (int number = 0; number <= orderCount / 20; number++)
      products.add(new Product("product-" + number, 100 + random.nextInt(10000)));
  }

  void placeOrder(int number) {
    Customer customer =
        customers.computeIfAbsent(
            "customer-" + random.nextInt(1 + orderCount / 4),
            name -> new Customer(name, new LinkedList<>()));
    if (ordersByCode.size() >= orderCount && !customer.orders().isEmpty())
      ordersByCode.remove(customer.orders().removeFirst().code());
    List<Line> lines = new ArrayList<>();
    for (int left = 1 + random.nextInt(4); left > 0; left--)
      lines.add(new Line(products.get(random.nextInt(products.size())), 1 + random.nextInt(5)));
    Order order = new Order(random.nextInt(1000000) + "/" + number, customer, lines);
    customer.orders().add(order);
    ordersByCode.put(order.code(), order);
  }

  public static void main(String[] arguments) throws IOException {
    running = new Shop(Integer.parseInt(arguments[0]));
    for (int number = 0; number < 2 * running.orderCount; number++) running.placeOrder(number);
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(arguments[1], true);
  }
}
