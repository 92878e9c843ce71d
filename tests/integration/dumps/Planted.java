// java Planted.java FILE.hprof: a list whose cells and their first and last parts lie in order, while
// the parts between those were allocated in another order. planted.js is its twin.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

public class Planted {
  record Tidy(long a, long b, long c, long d, long e, long f) {}

  record Stray(long a) {}

  record Cell(Tidy first, Stray stray, Tidy last, Cell next) {}

  static final String password = new String(new char[] {'h', 'u', 'n', 't', 'e', 'r', '2'});
  static Cell cells;

  public static void main(String[] arguments) throws IOException {
    List<Stray> strays = new ArrayList<>();
    for (int i = 0; i < 100000; i++) strays.add(new Stray(i));
    Collections.shuffle(strays, new Random(1));
    for (Stray stray : strays)
      cells = new Cell(new Tidy(1, 2, 3, 4, 5, 6), stray, new Tidy(1, 2, 3, 4, 5, 6), cells);
    strays.clear();
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(arguments[0], true);
  }
}
