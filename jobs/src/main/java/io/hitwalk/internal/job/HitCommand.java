package io.hitwalk.internal.job;

import io.hitwalk.internal.chain.Equilibrium;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.layout.Layout;
import io.hitwalk.internal.query.Selection;
import io.hitwalk.internal.query.Targets;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.shard.Pair;
import io.hitwalk.internal.shard.Shards;
import io.hitwalk.internal.spark.Progress.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import scala.Tuple2;

/** Hitting times from every node, or from some, to the targets. */
public final class HitCommand extends Command {
  /** Up to this many targets, their table goes through the driver, and so is one file, in order. */
  private static final long FEW_TARGETS = 100_000;

  public HitCommand() {
    super(
        "hit",
        List.of(
            TARGETS,
            ACCURACY,
            List.of(
                "solver",
                "horizon",
                "moments",
                "state-times",
                "sources",
                "sources-file",
                "top",
                "aggregates-only")));
  }

  @Override
  void checkOwn(GraphSpec graph, QuerySpec query) {
    query.requireTargets();
    Methods.check(graph, query);
  }

  @Override
  boolean usesSolver() {
    return true;
  }

  @Override
  List<Table> run(Run run) {
    QuerySpec query = run.query;
    Nodes nodes = new Nodes(run);
    Targets targets = nodes.targets();
    Nodes.Named sources = nodes.sources();
    Selection selection =
        query.aggregatesOnly
            ? Selection.NONE
            : sources == null ? Selection.ALL : Selection.of(sources.numbers());
    Solving.Solved solved =
        new Solving(run)
            .solve(
                run.chain,
                run.spec.walkOrDefault(),
                targets,
                query.top == null
                    ? selection
                    : selection.nearest(query.top, run.built.idType.order()),
                sources == null ? null : sources.keys(),
                targets.isAll());
    return run.progress.during(
        Phase.WRITE, "gathering the tables", () -> tables(run, targets, solved));
  }

  private static List<Table> tables(Run run, Targets targets, Solving.Solved solved) {
    QuerySpec query = run.query;
    Layout.Answers answers = solved.answers();
    Schemas schemas = new Schemas(run, targets.areSets());
    HarvestRows rows = new HarvestRows(run.built.idType, targets.areSets());
    List<Table> tables = new ArrayList<>();
    if (!query.aggregatesOnly) {
      tables.add(
          new Table(
              run.spark,
              "hitting_times",
              schemas.hittingTimes(query.moments, query.top != null),
              rows.hittingTimes(answers)));
    }
    JavaRDD<Row> summaries = rows.targets(answers, run.isStationarySound());
    tables.add(
        targets.count() <= FEW_TARGETS
            ? Table.of(run, "targets", schemas.targets(), summaries.collect())
            : new Table(run.spark, "targets", schemas.targets(), summaries));
    if (query.stateTimes) {
      tables.add(
          new Table(run.spark, "state_times", schemas.stateTimes(), rows.stateTimes(answers)));
    }
    if (targets.isAll()) {
      tables.add(new Table(run.spark, "sources", schemas.sources(), accessTimes(run, solved)));
    }
    return tables;
  }

  /** Adds up the batches' shares, and puts their π-mean into the summary if there is one class. */
  private static JavaRDD<Row> accessTimes(Run run, Solving.Solved solved) {
    Layout layout = run.built.layout;
    Shards<double[]> access =
        layout.sumByBlock(
            solved
                .answers()
                .harvests()
                .mapToPair(
                    part ->
                        new Tuple2<>(
                            part.first.index, part.second.get(part.second.size() - 1).access)));
    run.scope.onClose(access::free);
    Shards<double[]> known =
        access.zip(
            solved.model().start(),
            (times, start) ->
                IntStream.range(0, times.length)
                    .mapToDouble(node -> start.classCount(node) == 1 ? times[node] : Double.NaN)
                    .toArray());
    if (run.closedClasses() == 1) {
      List<Double> parts =
          access.zip(solved.model().start(), HitCommand::weightedSum).collect(sum -> sum);
      run.findings.put("kemeny_constant", parts.stream().mapToDouble(sum -> sum).sum());
    }
    Shards<double[]> sealed = known.seal();
    run.scope.onClose(sealed::free);
    IdType ids = run.built.idType;
    return layout.slice(
        run.built.graph().blocks().with(sealed),
        run.built.graph().census().nodes(),
        (Pair<Block, double[]> part, int slice, int slices) ->
            Rows.range(
                Rows.sliceStart(part.second.length, slice, slices),
                Rows.sliceStart(part.second.length, slice + 1, slices),
                node ->
                    RowFactory.create(
                        ids.value(part.first.id(node)),
                        Double.isNaN(part.second[node]) ? null : part.second[node])),
        run.scope);
  }

  private static double weightedSum(double[] access, Equilibrium start) {
    return IntStream.range(0, access.length)
        .filter(node -> start.classCount(node) == 1)
        .mapToDouble(node -> start.probabilities[start.start[node]] * access[node])
        .sum();
  }
}
