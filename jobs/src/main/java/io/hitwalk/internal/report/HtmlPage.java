package io.hitwalk.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Packs the data, the style, the script and the plotting library into one file.
 *
 * <p>The user's text enters only as JSON with no {@code <} in it, and the script shows it only
 * through {@code textContent}. Behind that, the page's security policy lets nothing run but its own
 * two scripts, and nothing be fetched.
 */
final class HtmlPage {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final String ZRENDER = "/META-INF/resources/webjars/zrender/5.3.1/";
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private HtmlPage() {}

  static String render(String json) {
    String library = resource(ECHARTS + "dist/echarts.min.js");
    String script = resource("report.js");
    Map<String, String> slots = new HashMap<>(Map.of("library", library, "script", script));
    slots.put("data", json.replace("<", "\\u003c"));
    slots.put("style", resource("report.css"));
    slots.put("hashes", hash(library) + " " + hash(script));
    slots.put("licences", licences());
    return SLOT.matcher(resource("report.html"))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
  }

  private static String licences() {
    Stream<String> own = Stream.of("NOTICE", "LICENSE", "licenses/LICENSE-d3").map(ECHARTS::concat);
    Stream<String> all = Stream.concat(own, Stream.of(ZRENDER + "LICENSE"));
    return all.map(HtmlPage::resource).collect(Collectors.joining("\n\n")).replace("<", "&lt;");
  }

  private static String hash(String script) {
    return "'sha256-" + Base64.getEncoder().encodeToString(DigestUtils.sha256(script)) + "'";
  }

  /** A resource's text, with the line ends that a browser will see when it checks the hash. */
  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
