package io.hitwalk;

import static org.assertj.core.api.Assertions.assertThat;

import io.hitwalk.internal.graph.Ids;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.testing.TestSpark;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Among the nearest sources, ties go by id. */
class TiesTest {
  private static List<Object> nearest(HitQuery query, Object target) {
    try (HitResult result = query.execute()) {
      return result.hittingTimes().collectAsList().stream()
          .filter(row -> row.get(1).toString().equals(target.toString()))
          .sorted(Comparator.comparing(row -> row.<Integer>getAs("rank")))
          .map(row -> row.get(0))
          .toList();
    }
  }

  @Test
  void twinsOfTheKarateClubRankAlikeInAnyBatch() {
    GraphBuilder karate =
        Hitwalk.on(TestSpark.session()).example("karate").walk(Walk.node2vec(2, 0.5));
    List<Object> alone = nearest(karate.hit().targets(8).top(4), 8);
    assertThat(alone).map(Object::toString).contains("18").doesNotContain("22");
    assertThat(nearest(karate.hit().allTargets().top(4), 8)).isEqualTo(alone);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"REPLICATED", "PARTITIONED"})
  void theLeavesOfAStarGoByValue(Layout layout) {
    Dataset<Row> star =
        TestSpark.session()
            .sql("select 0.5d src, explode(array(10.5d, -2d, 1e10d, 2.5d, -10d)) dst");
    assertThat(
            nearest(
                Hitwalk.on(TestSpark.session())
                    .edges(star)
                    .layout(layout)
                    .hit()
                    .targets(0.5)
                    .top(4),
                0.5))
        .containsExactly(-10.0, -2.0, 2.5, 10.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "double('-inf'), -1e10d, -2d, -1e-9d, 0d, 1e-9d, 2.5d, 10d, 1e10d, double('inf'), double('nan')",
        "float('-inf'), -10f, -2f, 0f, 1e-9f, 2.5f, 10f, float('nan')",
        "-99999999999999999999999999999999999.999, -10, -2.5, 0, 2.5, 3, 99999999999999999999999999999999999.999",
        "date'0001-01-01', date'1969-12-31', date'1970-01-01', date'9999-12-31'",
        "timestamp_micros(-1), timestamp_micros(0), timestamp_micros(1000), timestamp_micros(1001)",
        "timestamp_ntz'1969-12-31 23:59:59.5', timestamp_ntz'2020-01-01 00:00:00', timestamp_ntz'2020-01-01 00:00:01'",
        "x'00', x'0a', x'10', x'1000', x'20', x'7f', x'80', x'ff'",
        "false, true",
        "-10, -2, 0, 2, 10"
      })
  void idsOfEveryTypeAreOrderedByValue(String ascending) {
    Dataset<Row> values = TestSpark.session().sql("select array(" + ascending + ") ids");
    IdType type = IdType.of(values.selectExpr("ids[0]").schema().apply(0).dataType());
    assertThat(values.first().getList(0).stream().map(type::key).map(type.order()::sortKey))
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Ids.ORDER);
  }
}
