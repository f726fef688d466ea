package io.hitwalk.internal.cli;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.yarn.api.ApplicationMasterProtocol;
import org.apache.hadoop.yarn.api.protocolrecords.FinishApplicationMasterRequest;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterRequest;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.ClientRMProxy;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.ApplicationMasterNotRegisteredException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;

/**
 * The driver as YARN's application master, which it is in cluster mode.
 *
 * <p>YARN repeats an attempt that ends without unregistering, and Spark unregisters a failed one
 * only if it is the last. So a failure that would only happen again is reported from here.
 */
final class YarnAttempt {
  private static final String CONTAINER = "CONTAINER_ID";
  private static final long POLL_MILLIS = 100;

  private YarnAttempt() {}

  static boolean isThisProcess() {
    return System.getenv(CONTAINER) != null
        && "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Ends the application as failed. YARN shows the diagnostics, and spark-submit prints them. */
  static void failApplication(String diagnostics) {
    SparkConf conf = new SparkConf();
    Configuration hadoop = new YarnConfiguration(SparkHadoopUtil.get().newConfiguration(conf));
    ApplicationAttemptId attempt =
        ContainerId.fromString(System.getenv(CONTAINER)).getApplicationAttemptId();
    try {
      unregister(
          ClientRMProxy.createRMProxy(hadoop, ApplicationMasterProtocol.class),
          diagnostics,
          historyPage(conf, hadoop, attempt));
      // Spark removes the uploaded jars only after an attempt that it takes for the last.
      String staging = System.getenv("SPARK_YARN_STAGING_DIR");
      if (staging != null && !conf.getBoolean("spark.yarn.preserve.staging.files", false)) {
        Path uploaded = new Path(staging);
        uploaded.getFileSystem(hadoop).delete(uploaded, true);
      }
    } catch (IOException | YarnException e) {
      System.err.println("hitwalk: Could not end the YARN application in good order: " + e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns once the resource manager has stored the outcome. */
  static void unregister(ApplicationMasterProtocol manager, String diagnostics, String page)
      throws IOException, YarnException, InterruptedException {
    var failed =
        FinishApplicationMasterRequest.newInstance(
            FinalApplicationStatus.FAILED, diagnostics, page);
    while (true) {
      try {
        if (manager.finishApplicationMaster(failed).getIsUnregistered()) {
          return;
        }
      } catch (ApplicationMasterNotRegisteredException e) {
        // Spark registers when its context starts, and bad usage is found before that.
        manager.registerApplicationMaster(RegisterApplicationMasterRequest.newInstance("", -1, ""));
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** The attempt's page on Spark's history server, to which YARN then links, or nothing. */
  static String historyPage(SparkConf conf, Configuration hadoop, ApplicationAttemptId attempt) {
    String server = conf.get("spark.yarn.historyServer.address", "");
    return server.isEmpty()
        ? ""
        : "%s/history/%s/%s"
            .formatted(
                SparkHadoopUtil.get().substituteHadoopVariables(server, hadoop),
                attempt.getApplicationId(),
                attempt.getAttemptId());
  }
}
