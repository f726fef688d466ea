package io.hitwalk.internal.read;

import io.hitwalk.errors.InvalidInputException;
import io.hitwalk.internal.graph.IdOrder;
import io.hitwalk.internal.graph.Ids;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HexFormat;
import org.apache.commons.lang3.EnumUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The Spark type of a graph's ids, and the conversions between its values and the keys of {@link
 * Ids}. Every value has one canonical text, from which it can be recovered exactly.
 */
public final class IdType implements Serializable {

  public static final IdType TEXT = new IdType(DataTypes.StringType, Kind.STRING, false, "Z");

  /** Well beyond the 38 digits of a decimal type. Rescaling 1e999999999 would take minutes. */
  private static final int MAX_SCALE = 100;

  /** Added to up to 38 digits of either sign, this gives 39 digits, which sort as text. */
  private static final BigInteger DECIMAL_OFFSET = BigInteger.TEN.pow(38).shiftLeft(1);

  /** Named as Spark's {@code typeName}s. The integer types are in order of width. */
  private enum Kind {
    BYTE,
    SHORT,
    INTEGER,
    LONG,
    STRING,
    DECIMAL,
    FLOAT,
    DOUBLE,
    BOOLEAN,
    BINARY,
    DATE,
    TIMESTAMP,
    TIMESTAMP_NTZ
  }

  private final DataType dataType;
  private final Kind kind;

  /** Whether the session's rows hold java.time values, and not java.sql ones. */
  private final boolean javaTime;

  /** The zone of a timestamp that is typed without one. */
  private final String zone;

  private IdType(DataType dataType, Kind kind, boolean javaTime, String zone) {
    this.dataType = dataType;
    this.kind = kind;
    this.javaTime = javaTime;
    this.zone = zone;
  }

  /** Ids of a Spark type. Dates and timestamps follow the settings of the active session. */
  public static IdType of(DataType type) {
    return of(type, SQLConf.get());
  }

  public static IdType of(DataType type, SQLConf conf) {
    // A decimal's name holds its precision, and a string's may hold its collation.
    String name = type instanceof DecimalType ? "decimal" : type.typeName();
    Kind kind =
        type instanceof StringType ? Kind.STRING : EnumUtils.getEnumIgnoreCase(Kind.class, name);
    if (kind == null) {
      throw new InvalidInputException(
          "Ids cannot have the type " + type.simpleString() + ". Cast them to string or bigint.");
    }
    return kind == Kind.STRING
        ? TEXT
        : new IdType(type, kind, conf.datetimeJava8ApiEnabled(), conf.sessionLocalTimeZone());
  }

  /** The type that holds the ids of this one and of another, if there is one. */
  public @Nullable IdType widen(IdType other) {
    if (isWhole() && other.isWhole()) {
      return kind.compareTo(other.kind) >= 0 ? this : other;
    }
    return dataType.equals(other.dataType) ? this : null;
  }

  public boolean isWhole() {
    return kind.compareTo(Kind.LONG) <= 0;
  }

  public DataType dataType() {
    return dataType;
  }

  /** The value that a {@code Row} holds for the key of a node. */
  public Object value(Object key) {
    return switch (kind) {
      case STRING -> key.toString();
      case LONG -> key;
      case INTEGER -> Integer.valueOf(((Long) key).intValue());
      case SHORT -> Short.valueOf(((Long) key).shortValue());
      case BYTE -> Byte.valueOf(((Long) key).byteValue());
      default -> parse(key.toString());
    };
  }

  /** The key of a value or of its text. What is not of this type gets a key that no node has. */
  public Object key(Object userValue) {
    String text = text(userValue);
    if (kind == Kind.STRING) {
      return Ids.key(text);
    }
    try {
      return Ids.key(text(parse(text.strip())));
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException notOfThisType) {
      return text;
    }
  }

  /** The order of the values of this type, which is the one that Spark sorts them in. */
  public IdOrder order() {
    return isWhole() || kind == Kind.STRING ? IdOrder.Plain.KEYS : this::sortKey;
  }

  private Object sortKey(Object key) {
    String text = key.toString();
    return switch (kind) {
      case FLOAT, DOUBLE -> {
        // The bits of negative numbers run backwards.
        long bits = Double.doubleToLongBits(Double.parseDouble(text));
        yield bits < 0 ? bits ^ Long.MAX_VALUE : bits;
      }
      case DECIMAL -> decimal(text).unscaledValue().add(DECIMAL_OFFSET).toString();
      case DATE -> LocalDate.parse(text).toEpochDay();
      case TIMESTAMP -> micros(Instant.parse(text));
      case TIMESTAMP_NTZ -> micros(LocalDateTime.parse(text).toInstant(ZoneOffset.UTC));
      // As text, also where a key is a number because its hex digits are all decimal ones.
      case BINARY, BOOLEAN -> text;
      case BYTE, SHORT, INTEGER, LONG, STRING -> key;
    };
  }

  /** Spark holds a timestamp as this number, so it fits. */
  private static long micros(Instant time) {
    return time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
  }

  /** The text of a value that a {@code Row} holds. */
  public static String text(Object value) {
    if (value instanceof String string) {
      return string;
    } else if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    } else if (value instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros().toPlainString();
    } else if (value instanceof Timestamp timestamp) {
      return timestamp.toInstant().toString();
    } else if (value instanceof Date date) {
      return date.toLocalDate().toString();
    } else if (value instanceof Double || value instanceof Float) {
      // Spark takes the two zeros for one value.
      return ((Number) value).doubleValue() == 0 ? "0.0" : value.toString();
    }
    return value.toString();
  }

  private Object parse(String text) {
    return switch (kind) {
      case STRING -> text;
      case BYTE, SHORT, INTEGER, LONG -> Long.valueOf(new BigDecimal(text).longValueExact());
      case DECIMAL -> decimal(text);
      case FLOAT -> Float.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case BOOLEAN ->
          text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
              ? Boolean.valueOf(text)
              : text;
      case BINARY -> HexFormat.of().parseHex(text);
      case DATE -> javaTime ? LocalDate.parse(text) : Date.valueOf(LocalDate.parse(text));
      case TIMESTAMP -> javaTime ? instant(text) : Timestamp.from(instant(text));
      case TIMESTAMP_NTZ -> LocalDateTime.parse(text.replace(' ', 'T'));
    };
  }

  private BigDecimal decimal(String text) {
    BigDecimal value = new BigDecimal(text);
    if (Math.abs((long) value.scale()) > MAX_SCALE) {
      throw new ArithmeticException("beyond any decimal type");
    }
    return value.setScale(((DecimalType) dataType).scale());
  }

  private Instant instant(String text) {
    TemporalAccessor time =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(
            text.replace(' ', 'T'), OffsetDateTime::from, LocalDateTime::from);
    return time instanceof LocalDateTime local
        ? local.atZone(ZoneId.of(zone, ZoneId.SHORT_IDS)).toInstant()
        : Instant.from(time);
  }
}
