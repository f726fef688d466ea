package io.hitwalk.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.ApplicationMasterProtocol;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateRequest;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.protocolrecords.FinishApplicationMasterRequest;
import org.apache.hadoop.yarn.api.protocolrecords.FinishApplicationMasterResponse;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterRequest;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterResponse;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.exceptions.ApplicationMasterNotRegisteredException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YarnAttemptTest {
  /** As YARN does, it confirms an outcome only when it is asked again. */
  private static final class Manager implements ApplicationMasterProtocol {
    final List<String> outcomes = new ArrayList<>();
    boolean registered;

    @Override
    public RegisterApplicationMasterResponse registerApplicationMaster(
        RegisterApplicationMasterRequest request) throws YarnException {
      if (registered) {
        throw new YarnException("already registered");
      }
      registered = true;
      return null;
    }

    @Override
    public FinishApplicationMasterResponse finishApplicationMaster(
        FinishApplicationMasterRequest request) throws YarnException {
      if (!registered) {
        throw new ApplicationMasterNotRegisteredException("not registered");
      }
      outcomes.add(request.getFinalApplicationStatus() + ": " + request.getDiagnostics());
      return FinishApplicationMasterResponse.newInstance(outcomes.size() > 1);
    }

    @Override
    public AllocateResponse allocate(AllocateRequest request) {
      throw new UnsupportedOperationException();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailureIsReportedUntilItIsConfirmed(boolean sparkHasRegistered) throws Exception {
    Manager manager = new Manager();
    manager.registered = sparkHasRegistered;
    YarnAttempt.unregister(manager, "the cause", "");
    assertThat(manager.outcomes).containsExactly("FAILED: the cause", "FAILED: the cause");
  }

  @Test
  void theHistoryServerStaysLinked() {
    SparkConf conf = new SparkConf(false);
    Configuration hadoop = new Configuration(false);
    ApplicationAttemptId attempt = ApplicationAttemptId.fromString("appattempt_5_0007_000002");
    assertThat(YarnAttempt.historyPage(conf, hadoop, attempt)).isEmpty();
    hadoop.set("master", "history");
    conf.set("spark.yarn.historyServer.address", "${hadoopconf-master}:18080");
    assertThat(YarnAttempt.historyPage(conf, hadoop, attempt))
        .isEqualTo("history:18080/history/application_5_0007/2");
  }
}
