package io.hitwalk.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterTest {
  /** The columns: master, settings, executors and slots so far, and the slots of all and of one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          yarn                    | executor.cores=4 executor.instances=10             | 2 |  8 | 40 | 4
          yarn                    | executor.cores=5 executor.instances=10 task.cpus=2 | 0 |  0 | 20 | 2
          yarn                    | executor.cores=4 cores.max=400                     | 3 | 12 | 12 | 4
          k8s://https://host      | executor.instances=6                               | 2 |  2 |  6 | 1
          spark://host:7077       | executor.instances=50                              | 3 | 48 | 48 | 16
          spark://host:7077       | executor.cores=4 cores.max=18                      | 1 |  4 | 16 | 4
          spark://host:7077       | cores.max=${spark.quota} quota=32 task.cpus=2      | 1 |  4 | 16 | 4
          spark://host:7077       | dynamicAllocation.enabled=true                     | 0 |  0 |  1 | 1
          local-cluster[3,2,1024] | executor.instances=50                              | 1 |  2 |  6 | 2
          local-cluster[3,5,1024] | executor.cores=2 cores.max=9                       | 0 |  0 |  8 | 2
          """)
  void countsWhatEachManagerWillGrant(
      String master, String settings, int executors, int registered, int slots, int ofOne) {
    SparkConf conf =
        new SparkConf(false).setMaster(master).set("spark.default.parallelism", "2000");
    for (String setting : settings.split(" ", -1)) {
      String[] parts = setting.split("=", 2);
      conf.set("spark." + parts[0], parts[1]);
    }
    assertThat(Cluster.of(conf, executors, registered, 1, 2))
        .isEqualTo(new Cluster(false, slots, ofOne, 1, 2));
  }
}
