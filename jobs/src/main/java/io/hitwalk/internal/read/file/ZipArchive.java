package io.hitwalk.internal.read.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hitwalk.internal.read.Messages;
import io.hitwalk.internal.read.ParseException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/** A zip file, read in place on any Hadoop file system. */
public final class ZipArchive {
  public static final String SIGNATURE = "PK\3\4";

  /** Files that often accompany a graph: papers, pictures, licences and node attributes. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "(?i)(read_?me|licen[cs]e)([._-].*)?|(copying|citation|changelog|notice)(\\.txt|\\.cff)?"
              + "|.*\\.(html?|pdf|md|rst|rtf|docx?|bib|tex|png|jpe?g|gif|svg|eps|py|r|m|sh"
              + "|clu|vec|nam|per|cls|node_labels|node_attrs|link_labels|link_attrs"
              + "|graph_idx|graph_labels)");

  private static final Pattern COMMON_WORD =
      Pattern.compile("(?i)the|of|and|is|are|this|that|for|by|with|as");

  /** How many bytes of a member are examined to tell prose from rows. */
  private static final int PROSE_SAMPLE = 4096;

  /** A row of an edge list has at most four fields: two ids, a weight and a time. */
  private static final int SENTENCE_WORDS = 5;

  /** More members than this are parts of a data set, and are not sampled for prose. */
  private static final int MAX_SAMPLED_FILES = 20;

  private final ZipFile zip;

  /** The members, without folders and the hidden files that archivers add. */
  private final List<ZipArchiveEntry> members = new ArrayList<>();

  @SuppressWarnings("deprecation") // The builder is newer than some clusters' Commons Compress.
  ZipArchive(FSDataInputStream file, long length) throws IOException {
    zip = new ZipFile(new Channel(file, length));
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (entry.getName().matches("\\[Content_Types]\\.xml|mimetype")) {
        throw spreadsheet();
      }
      if (!entry.isDirectory()
          && !entry.getName().startsWith("__MACOSX/")
          && !DataFile.isHidden(baseName(entry.getName()))) {
        members.add(entry);
      }
    }
  }

  static ParseException spreadsheet() {
    return new ParseException("this is a spreadsheet or another office document. Save it as CSV.");
  }

  private static String baseName(String member) {
    return member.substring(member.lastIndexOf('/') + 1);
  }

  public List<String> names() {
    return members.stream().map(ZipArchiveEntry::getName).toList();
  }

  /** Whether this is NumPy's container, which is a zip of arrays. */
  boolean isNpz() {
    return !members.isEmpty() && names().stream().allMatch(name -> name.endsWith(".npy"));
  }

  /** The one member that may be a graph. */
  String graph() throws IOException {
    List<String> candidates = new ArrayList<>(names());
    candidates.removeIf(name -> COMPANION.matcher(baseName(name)).matches());
    if (candidates.size() > 1 && candidates.size() <= MAX_SAMPLED_FILES) {
      for (String name : List.copyOf(candidates)) {
        if (isProse(name)) {
          candidates.remove(name);
        }
      }
    }
    if (candidates.size() != 1) {
      throw new ParseException(
          (candidates.isEmpty()
                  ? "no member of this zip is a graph"
                      + (members.isEmpty() ? "" : ": it holds " + Messages.list(names()))
                  : "several members of this zip may be a graph: " + Messages.list(candidates))
              + ". Unpack it, and name the file or the folder to read.");
    }
    return candidates.get(0);
  }

  /**
   * Whether at least a third of a member's first lines are sentences. The name cannot tell, since a
   * note often has the graph's own name and ends in .txt.
   */
  private boolean isProse(String member) throws IOException {
    if (!baseName(member).matches("(?i)[^.]*|.*\\.txt")) {
      return false;
    }
    List<String> lines;
    try (InputStream in = open(member)) {
      String start = new String(in.readNBytes(PROSE_SAMPLE), ISO_8859_1);
      lines = start.lines().filter(line -> !line.matches("\\s*+([#%].*+)?")).toList();
    }
    long sentences = lines.stream().filter(ZipArchive::isSentence).count();
    return sentences > 0 && 3 * sentences >= lines.size();
  }

  /** Rows have few words, or tabs, or delimiters with no blank after them. */
  private static boolean isSentence(String line) {
    List<String> words = List.of(line.strip().split("\\s+", -1));
    boolean wordy = words.size() >= SENTENCE_WORDS && !line.matches(".*(\\t|[,;|]\\S).*");
    return wordy && words.stream().anyMatch(COMMON_WORD.asMatchPredicate());
  }

  /** A member's size once unpacked, as the archive states it. */
  public long size(String member) {
    return zip.getEntry(member).getSize();
  }

  /** Opens a member. Reading fails if its size or checksum differs from what the archive states. */
  public InputStream open(String member) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(member);
    if (!zip.canReadEntryData(entry)) {
      throw new ParseException(
          Messages.quote(member)
              + " is encrypted, or packed in an unusual way. Unpack the zip first.");
    }
    CRC32 checksum = new CRC32();
    return new ProxyInputStream(new CheckedInputStream(zip.getInputStream(entry), checksum)) {
      private long count;

      @Override
      protected void afterRead(int read) throws IOException {
        count += Math.max(read, 0);
        boolean ended = read < 0 || count >= entry.getSize();
        if (ended && (count != entry.getSize() || checksum.getValue() != entry.getCrc())) {
          throw new IOException("the size or the checksum of a member of the zip is wrong");
        }
      }
    };
  }

  /** Hadoop's stream as the channel that Commons Compress needs. The caller closes the stream. */
  private static final class Channel implements SeekableByteChannel {
    private static final int BUFFER = 1 << 16;

    private final FSDataInputStream file;
    private final long length;
    private final byte[] buffer = new byte[BUFFER];
    private long bufferStart;
    private int buffered;
    private long position;

    Channel(FSDataInputStream file, long length) {
      this.file = file;
      this.length = length;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      if (position < 0) {
        throw new IOException("an offset in the zip is negative");
      } else if (position >= length) {
        return -1;
      }
      if (position < bufferStart || position >= bufferStart + buffered) {
        bufferStart = position - position % BUFFER;
        buffered = (int) Math.min(BUFFER, length - bufferStart);
        try {
          file.readFully(bufferStart, buffer, 0, buffered);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      int offset = (int) (position - bufferStart);
      int count = Math.min(into.remaining(), buffered - offset);
      into.put(buffer, offset, count);
      position += count;
      return count;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long to) {
      position = to;
      return this;
    }

    @Override
    public long size() {
      return length;
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
