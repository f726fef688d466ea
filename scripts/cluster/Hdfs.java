import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** HDFS in a folder and at an address. Prints its two ports, and runs until its input ends. */
public final class Hdfs {
  private Hdfs() {}

  public static void main(String[] args) throws Exception {
    String anyPort = args[1] + ":0";
    Configuration conf = new HdfsConfiguration();
    conf.set("hadoop.tmp.dir", args[0]);
    conf.set("fs.defaultFS", "hdfs://" + anyPort);
    conf.set("dfs.replication", "1");
    conf.set("dfs.namenode.http-address", anyPort);
    conf.set("dfs.datanode.hostname", args[1]);
    conf.set("dfs.datanode.address", anyPort);
    conf.set("dfs.datanode.http.address", anyPort);
    conf.set("dfs.datanode.ipc.address", anyPort);
    DefaultMetricsSystem.setMiniClusterMode(true);

    NameNode.format(conf);
    NameNode names = new NameNode(conf);
    int port = names.getNameNodeAddress().getPort();
    conf.set("fs.defaultFS", "hdfs://" + args[1] + ":" + port);
    DataNode data = DataNode.createDataNode(new String[0], conf);
    while (!data.isDatanodeFullyStarted()) {
      Thread.sleep(50);
    }
    System.out.println(port + " " + names.getHttpAddress().getPort());
    System.in.readAllBytes();
    System.exit(0);
  }
}
