package io.hitwalk.internal.command;

import static io.hitwalk.internal.option.QueryOptions.MAX_ROWS;

import io.hitwalk.internal.chain.TransitionMatrix;
import io.hitwalk.internal.graph.Block;
import io.hitwalk.internal.job.Run;
import io.hitwalk.internal.layout.ExecutionLayout;
import io.hitwalk.internal.option.Checks;
import io.hitwalk.internal.pipeline.Command;
import io.hitwalk.internal.pipeline.Pipeline;
import io.hitwalk.internal.read.IdType;
import io.hitwalk.internal.table.ResultTable;
import io.hitwalk.internal.table.RowIterators;
import io.hitwalk.internal.table.Schemas;
import io.hitwalk.internal.walk.Transitions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** The explicit step matrix P̂: a row for each step that has a positive probability. */
public final class LineGraphCommand extends Command {
  public LineGraphCommand() {
    super("line-graph", List.of(List.of(MAX_ROWS), WRITING));
  }

  @Override
  protected List<ResultTable> tables(Run run, Pipeline pipeline) {
    TransitionMatrix matrix = pipeline.transitionMatrix(run.chain);
    long rows = matrix.steps;
    Checks.require(
        rows <= run.query.get(MAX_ROWS),
        "The line graph has %d rows, which is more than --max-rows %d. Raise --max-rows if you want them all; hit does not need them.",
        rows,
        run.query.get(MAX_ROWS));
    run.tell.accept(
        "The line graph has " + rows + " rows, one for each step that the walk can take.");
    run.findings.put("rows", rows);
    IdType ids = run.loaded.idType;
    ExecutionLayout.Slicer<Transitions, Row> slicer =
        (t, slice, slices) ->
            RowIterators.slice(t.block.states(), slice, slices, state -> steps(ids, t, state));
    return List.of(
        new ResultTable(
            run.spark,
            "transitions",
            new Schemas(run, false).transitions(),
            rows,
            run.loaded.layout.slice(matrix.rows(), rows, slicer, run.scope)));
  }

  private static Iterator<Row> steps(IdType ids, Transitions t, int state) {
    Block block = t.block;
    int node = block.nodeOfState(state);
    Object previous = ids.value(block.ids.get(block.in.other[state]));
    Object current = ids.value(block.id(node));
    List<Row> rows = new ArrayList<>();
    t.forEachStep(
        node,
        state,
        (arc, probability) ->
            rows.add(
                RowFactory.create(
                    previous,
                    current,
                    ids.value(block.ids.get(block.out.other[arc])),
                    Math.min(1, probability))));
    return rows.iterator();
  }
}
