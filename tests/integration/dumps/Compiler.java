// Compiler SOURCE DUMP: compiles the source in this JVM, collects, and dumps the heap.
import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import javax.tools.ToolProvider;

public class Compiler {
  public static void main(String[] arguments) throws IOException {
    ToolProvider.getSystemJavaCompiler().run(null, null, null, "-d", "compiled", arguments[0]);
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(arguments[1], true);
  }
}
