package io.hitwalk.internal.cli;

import java.io.IOException;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;

/**
 * Kills a YARN application. The Airflow operator runs this with the spark-submit that started the
 * application, which is the one client that a worker is sure to have.
 */
public final class YarnKillMain {
  private YarnKillMain() {}

  /** Takes the application's id, and returns once it has ended. */
  public static void main(String[] args) throws IOException, YarnException {
    try (YarnClient yarn = YarnClient.createYarnClient()) {
      yarn.init(new YarnConfiguration(SparkHadoopUtil.get().newConfiguration(new SparkConf())));
      yarn.start();
      yarn.killApplication(ApplicationId.fromString(args[0]), "hitwalk: its task was killed.");
    }
  }
}
