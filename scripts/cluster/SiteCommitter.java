import java.io.IOException;
import java.nio.file.Files;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.parquet.hadoop.ParquetOutputCommitter;

/** A site's own committer. It creates the local file {@code site.committed} to show that it ran. */
public final class SiteCommitter extends ParquetOutputCommitter {
  public SiteCommitter(Path output, TaskAttemptContext context) throws IOException {
    super(output, context);
  }

  @Override
  public void commitJob(JobContext job) throws IOException {
    super.commitJob(job);
    Files.writeString(java.nio.file.Path.of(job.getConfiguration().get("site.committed")), "");
  }
}
