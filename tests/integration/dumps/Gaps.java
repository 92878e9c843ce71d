// Dumps a heap in which every second old object has died. The Serial collector leaves such gaps
// where they are, and fills them with arrays.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;

public class Gaps {
  static final long[][] rows = new long[30000][24];

  public static void main(String[] arguments) throws IOException {
    System.gc();
    for (int row = 1; row < rows.length; row += 2) {
      rows[row] = null;
    }
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(arguments[0], true);
  }
}
