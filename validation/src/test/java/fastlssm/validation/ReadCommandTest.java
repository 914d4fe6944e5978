package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ReadCommandTest {
  private static final String CLEAN = "date,a,\u00e9\n2024-01-12,1.5,\n2024-01-13,-2,4\n";

  private static Run read(String text, String... options) {
    List<String> args = new ArrayList<>(List.of("read", "-"));
    args.addAll(List.of(options));
    return Run.withInput(text.getBytes(StandardCharsets.UTF_8), args.toArray());
  }

  private static String gives(String expected, String text, String... options) {
    Run run = read(text, options).succeeded();
    assertEquals(expected, run.out(), text);
    return run.err();
  }

  @Test
  void decodesAndUnzips() throws IOException {
    for (String name : List.of("UTF-16", "UTF-16LE", "UTF-32LE", "windows-1252")) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
        zip.write(CLEAN.getBytes(Charset.forName(name)));
      }
      assertEquals(CLEAN, Run.withInput(bytes.toByteArray(), "read", "-").out(), name);
    }
    gives(CLEAN, "\ufeff" + CLEAN.replace('\n', '\r'));
  }

  @Test
  void findsTheTableInItsFile() {
    gives(
        CLEAN, "Title;;\n\ndate;a;\u00e9\n;mm;K\n13.01.2024;-2;4\n12.01.2024;1,5;NA\nTotal;0;4\n");
    gives(CLEAN, "# date a \u00e9\n20240112  1.5 M\n20240113 -2 4\n");
    gives(CLEAN, "date,a,b,\u00e9\n1/12/2024,1.5,\"x,\ny\",\n1/13/2024,-2,z,4\n");
    gives(CLEAN, "date\ta\t\u00e9\n-\t-\t-\n2024-01-12 00:00\t1.5\t\n2024-01-13 00:00\t-2\t4\n");
    gives("t,a,a_3,a_2\n1,1,2,3\n", "t,a,a,a_2\n1,1,2,3\n");
  }

  @Test
  void readsItsOwnOutputExactly() {
    for (String text :
        List.of(
            "step,'=a,\"b,c\",101,empty\n1,0.30000000000000004,1.234,3,\n2,,,,\n3,1.0E-300,2,4,\n",
            "month,a\n2024-01-31,1\n2024-02-29,\n2024-03-31,2\n",
            "time,101,102\n0.1,1,2\n0.2,3,4\n")) {
      gives(text, text);
    }
  }

  @Test
  void losesNoSeriesWithoutATimeColumn() {
    gives("step,T,RH\n1,5,60\n2,6,70\n", "T,RH\n5,60\n6,70\n");
    gives("step,a,b\n1,1,5\n2,,\n3,3,7\n", "a,b\n1,5\n,\n3,7\n");
  }

  @Test
  void putsRowsOnAGrid() {
    gives(
        "q,a\n2023-10-01,1\n2024-01-01,2\n2024-04-01,\n2024-07-01,3\n",
        "q,a\n2023-Q4,1\n2024-Q1,2\n2024-Q3,3\n");
    gives(
        "time,a\n2024-10-27 00:00:00,1\n2024-10-27 01:00:00,2\n",
        "time,a\n2024-10-27T02:00+02:00,1\n2024-10-27T02:00+01:00,2\n");
    gives(
        "time,a\n2024-01-01 23:00:00,1\n2024-01-02 00:00:00,2\n",
        "year,month,day,hour,a\n2024,1,1,23,1\n2024,1,1,24,2\n");
    String twice = "step,a\n1,1\n2,2\n2,4\n3,5\n";
    assertTrue(gives("step,a\n1,1\n2,3\n3,5\n", twice).contains("--repeats"));
    gives("step,a\n1,1\n2,4\n3,5\n", twice, "--repeats", "last");
    read(twice, "--repeats", "error").refused("line 4", "'a'");
  }

  @Test
  void widensLongForm() {
    gives("step,x,y\n1,1,3\n2,2,4\n", "site,step,v\nx,1,1\nx,2,2\ny,1,3\ny,2,4\n");
    gives("step,07,08\n1,5,6\n", "step,k,u,v\n1,07,1,5\n1,08,2,6\n", "--series=k", "--value=v");
  }

  @Test
  void treatsSentinelsAsGapsUnlessKept() {
    String text = "step,a,b\n1,3,-180\n2,-200,-200\n3,-200,-200\n4,5,40\n";
    assertTrue(gives("step,a,b\n1,3,-180\n2,,-200\n3,,-200\n4,5,40\n", text).contains("--keep"));
    gives(text, text, "--keep=-200");
  }

  @Test
  void aMarkerMayHaveADecimalComma() {
    String text = "t;a\n1;0\n2;-88,0\n3;1,5\n4;-77,5\n";
    gives("t,a\n1,0\n2,\n3,1.5\n4,-77.5\n", text, "--missing=-88,0");
    gives("t,a\n1,0\n2,\n3,1.5\n4,-77.5\n", text, "--missing=-88,0", "--decimal=comma");
    gives("t,a\n1,0\n2,\n3,1.5\n4,\n", text, "--missing=-88,0,x,-77,50");
    gives("t,a\n1,0\n2,\n3,1.5\n4,\n", text, "--missing=-88,-77.5");
    gives("t,a\n1,0\n2,\n3,1\n", "t;a\n1;0\n2;-88,0\n3;1\n", "--missing=-88,0");
    gives("t,a\n1,\n2,\n3,1.5\n", "t,a\n1,0\n2,-88\n3,1.5\n", "--missing=-88,0");
    String coded = "t;a\n1;1,5\n2;-99,9\n3;2,5\n";
    gives("t,a\n1,1.5\n2,\n3,2.5\n", coded);
    gives("t,a\n1,1.5\n2,-99.9\n3,2.5\n", coded, "--keep=-99,9");
  }

  @Test
  void aDecimalCommaThatShowsLateNeverLosesReadingsSilently() {
    StringBuilder text = new StringBuilder("t;a\n");
    for (int t = 1; t < 1100; t++) {
      text.append(t).append(";0\n");
    }
    read(text + "1100;-88,0\n", "--missing=-88,0").refused("--decimal");
  }

  @Test
  void theAdviceOnAMarkerWithACommaWorks() {
    for (String first : List.of("1,5", "1.5", "1")) {
      String text = "t;a\n1;" + first + "\n2;<0,5\n3;5\n";
      String advice = read(text).err().replaceAll("(?s).*give --missing='(.*?)'.*", "--missing=$1");
      gives("t,a\n1," + first.replace(',', '.') + "\n2,\n3,5\n", text, advice);
    }
    gives("t,a\n1,1.5\n2,\n3,5\n", "t;a\n1;1,5\n2;<0,5\n3;5\n", "--missing=<0,5");
    gives("t,a\n1,1\n2,\n3,5\n", "t;a\n1;1\n2;<0,5\n3;5\n", "--missing=<0,5");
  }

  @Test
  void noPartOfANameIsAFormulaWhateverSplitsIt() {
    for (String name : List.of("a;=1+1;b", "a\t@b", "a\n+b", "a; \"\"=b", "=a|-b")) {
      String written = read("t,\"" + name + "\"\n1,1\n2,2\n").succeeded().out();
      for (String cell : written.split("[;|\t\n]")) {
        assertFalse(cell.matches("[\\s\"]*[-=+@].*"), written);
      }
      gives(written, written);
    }
  }

  @Test
  void refusesWhatIsWrongOrAmbiguous() {
    String dates = "date,a\n01/02/2024,1\n02/02/2024,2\n";
    read(dates).refused("line 2", "--date-order");
    gives("date,a\n2024-01-02,1\n2024-02-02,2\n", dates, "--date-order", "mdy");
    read("step;a\n1;1,234\n2;2,345\n").refused("line 2", "--decimal");
    read("step,a\n1,1\n2,inf\n3,2\n").refused("line 3", "'a'", "infinite");
    read("step,a\n1,oops\n2,1\n3,2\n").refused("line 2", "'a'", "--missing");
    read("step,a\n1,1\n2,1,7\n3,2\n").refused("line 3", "3 cells");
    read("date,a\n2024-01-01,1\n2204-01-02,2\n2024-01-03,3\n2024-01-04,3\n").refused("line 3");
    read("").refused("empty");
    read("a,b\n1,2\n#DIV/0!,3\n2,4\n").refused("line 3", "'a'");
    read("a,b\n(1),2\n(2),3\n2,4\n").refused("line 2", "'a'");
    read("date,a\n2024-01-01,1\n2024-01-02,2\nJan 32 2024,3\n").refused("line 4", "'date'");
  }

  @Test
  void readsPublishersExports() {
    Map.of(
            "asos-long.txt", "48 steps of 30min from 2020-05-23 00:25:00",
            "dwd-hourly.txt", "gap in 29 cells of 'REL_FEUCHTE'",
            "fmi-hourly.csv", "12 series, 8785 steps of 1h from 2020-01-01 00:00:00",
            "knmi-hourly.txt", "22 series, 1967 steps of 1h from 2000-01-01 01:00:00",
            "met-eireann-daily.csv", "17 series, 5574 steps of 1d from 2010-02-26",
            "noaa-long.csv", "3 series, 31 steps of 1d from 2018-10-01",
            "uci-air-quality.csv", "9357 steps of 1h from 2004-03-10 18:00:00")
        .forEach(
            (name, expected) -> {
              Run run = Run.of("read", Tables.real("exports/" + name)).succeeded();
              assertTrue(run.err().contains(expected), run.err());
              gives(run.out(), run.out());
            });
  }
}
