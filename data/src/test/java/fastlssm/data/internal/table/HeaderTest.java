package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.data.Table;
import fastlssm.data.TableReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers of several rows, and the rows around them. In the tables a bar ends a line. */
class HeaderTest {
  static final TableReader READER = TableReader.withDefaults();

  private static final String TWO = "|2024-01-01,1.5,7|2024-01-02,2.5,4";
  private static final String FOUR = "|2024-01-01,1.5,7,3,9|2024-01-02,2.5,4,6,5";

  static Table read(TableReader reader, String text) throws IOException {
    return reader.read("table", new ByteArrayInputStream(text.replace('|', '\n').getBytes(UTF_8)));
  }

  /** Checks the names, and then each step's time and readings. */
  static void gives(String expected, TableReader reader, String text) throws IOException {
    Panel panel = read(reader, text).panel();
    StringBuilder found = new StringBuilder(panel.names().toString());
    for (int n = 0; n < panel.steps(); n++) {
      found.append(' ').append(panel.timeline().label(n));
      for (int m = 0; m < panel.series(); m++) {
        found
            .append('=')
            .append(Double.isNaN(panel.value(n, m)) ? "" : Remarks.plain(panel.value(n, m)));
      }
    }
    assertEquals(expected, found.toString());
  }

  static void notes(String part, TableReader reader, String text) throws IOException {
    String notes = read(reader, text).notes().toString();
    assertTrue(notes.contains(part), notes);
  }

  static void refuses(String part, TableReader reader, String text) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> read(reader, text)).toString();
    assertTrue(message.contains(part), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,a,b|10d,14n,14n",
        "date,a,b|Transform:,5,2",
        "date,a,b|factors,0,1|transform,5,2",
        "TOA5,Mast,CR1000|TIMESTAMP,a,b|TS,Volts,Deg C|,Min,Avg",
        "#group,false,true|#datatype,double,long|_time,a,b",
        "Price,a,b|Ticker,X,X|Date,,",
        "Title,a,b|Code,X1,X2|Unit,m,m|Base,100,100|Release date,30-09-2020,30-09-2020|Notes,,"
      })
  void rowsAroundTheNamesAreSkipped(String header) throws IOException {
    gives("[a, b] 2024-01-01=1.5=7 2024-01-02=2.5=4", READER, header + TWO);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Site,N,N,S,S|Kind,t,u,t,u|Date,,,,",
        ",N,N,S,S|,t,u,t,u",
        "A title,,,,|,N,,S,|Date,t,u,t,u|,C,%,C,%",
        "Date,N,,S,|,t,u,t,u",
        "Downloaded today||,N,N,S,S|Day,t,u,t,u|,,,,"
      })
  void rowsThatTellColumnsApartAreJoined(String header) throws IOException {
    gives("[N:t, N:u, S:t, S:u] 2024-01-01=1.5=7=3=9 2024-01-02=2.5=4=6=5", READER, header + FOUR);
  }

  @Test
  void aLevelMayBeNumbers() throws IOException {
    gives("[a:11, a:12] 2024-01-01=1.5=7 2024-01-02=2.5=4", READER, ",a,a|,11,12" + TWO);
    gives(
        "[a:11, a:12] 2001=1.5=7 2002=2=4",
        READER,
        "kind,a,a|site,11,12|year,,|2001,1.5,7|2002,2,4");
  }

  @Test
  void theLastRowNamesTheTime() throws IOException {
    assertEquals("Date", read(READER, "Price,a,b|Ticker,X,X|Date,," + TWO).timeName());
    gives("[a] 2024-01-01=1.5", READER, "Price,a|Ticker,X|Date,|2024-01-01,1.5");
  }

  @Test
  void columnsAreChosenByJoinedNamesOrByThoseOfOneRow() throws IOException {
    String text = "Site,N,N,S,S|Kind,t,u,t,u|Date,,,," + FOUR;
    gives("[N:u] 2024-01-01=7 2024-01-02=4", READER.withColumns("N:u"), text);
    gives("[t_2] 2024-01-01=3 2024-01-02=6", READER.withColumns("t_2"), text);
    notes("withHeader takes them from one line", READER, text);
    gives("[t, u, t_2, u_2] 2024-01-01=1.5=7=3=9 2024-01-02=2.5=4=6=5", READER.withHeader(2), text);
  }

  @Test
  void aRepeatedHeaderBringsItsFormatsAlong() throws IOException {
    String header = "date,a|10d,14n|";
    gives(
        "[a] 2024-01-01=5 2024-01-02=3",
        READER,
        header + "2024-01-01,5|" + header + "2024-01-02,3");
  }

  @Test
  void aFirstRowThatLostItsTimeIsNotTakenForCodes() {
    refuses("line 2", READER, "date,a,b|,3,4" + TWO);
    refuses("line 2", READER, "date,a,b|2024-13-45,3,4" + TWO);
  }

  @Test
  void skipLeavesOutLinesAnywhere() throws IOException {
    String text = "date,a|2024-01-01,5|sensor changed,|2024-01-02,3";
    refuses("withSkip(3)", READER, text);
    gives("[a] 2024-01-01=5 2024-01-02=3", READER.withSkip(3), text);
    gives("[a] 1=5 2=3", READER.withSkip(2), "t,a|0,77|1,5|2,3");
    assertEquals(
        1500, read(READER.withSkip(1502), "a|" + "1.5|".repeat(1500) + "x").panel().steps());
    notes("names line 9, but the last is 4", READER.withSkip(3, 9), text);
    refuses("counts lines from 1", READER.withSkip(0), text);
  }

  @Test
  void adviceOnAHeaderThatIsNotFoundWorks() throws IOException {
    String numbered = "0,11,12|1,5,7|2,3,4";
    notes("give its number with withHeader", READER, numbered);
    gives("[11, 12] 1=5=7 2=3=4", READER.withHeader(1).withTime("0"), numbered);
    String titled = "Readings" + TWO;
    refuses("withSkip(1) if it is a title", READER, titled);
    gives("[column2, column3] 2024-01-01=1.5=7 2024-01-02=2.5=4", READER.withSkip(1), titled);
    refuses("check withSeparator", READER, "t!a|1!5");
    gives("[a] 1=5", READER.withSeparator('!'), "t!a|1!5");
  }
}
