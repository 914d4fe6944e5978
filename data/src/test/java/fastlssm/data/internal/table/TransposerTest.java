package fastlssm.data.internal.table;

import static fastlssm.data.internal.table.HeaderTest.READER;
import static fastlssm.data.internal.table.HeaderTest.gives;
import static fastlssm.data.internal.table.HeaderTest.notes;
import static fastlssm.data.internal.table.HeaderTest.read;
import static fastlssm.data.internal.table.HeaderTest.refuses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Panel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with time along the columns. In the tables a bar ends a line. */
class TransposerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "land,2001,2002|A,1,5|B,7,3",
        "land,2002,2001|A,5,1|B,3,7",
        "Source,Made up||Updated,2030-02-17||land,code,2001,2002,|A,XA,1,5,|B,XB,7,3,",
        "land,2001 [YR2001],2002 [YR2002]|A,1,5|B,7,3|,,|Data from a database,,",
        "code,land,Y2001,Y2001F,Y2002,Y2002F|4,A,1,E,5,A|8,B,7,A,3,A",
        "land,2001,2002,Total|,tonnes,tonnes,tonnes|A,1,5,6|B,7,3,10|Source: made up"
      })
  void yearsAcross(String text) throws IOException {
    gives("[A, B] 2001=1=7 2002=5=3", READER, text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "geo\t2020M04 \t2020M01 |A\t5 p\t1 |B\t: \t7 ",
        "geo,2020-Q1,2020-Q2,2020|A,1,5,6|B,7,,7",
        "geo,Jan 2020,Apr 2020|A,1,5|B,7,",
        "geo;01.01.2020;01.04.2020|A;1,0;5,0|B;7,0;",
        "Line,,2020,,|,,Q1,Q2,Year|1,A,1,5,6|2,B,7,,7",
      })
  void periodsAcross(String text) throws IOException {
    gives("[A, B] 2020-01-01=1=7 2020-04-01=5=", READER, text);
  }

  @Test
  void theFewestLabelsNameTheSeries() throws IOException {
    String text = "State,Land,Lat,1/22/20,1/23/20|,A,33.9,0,1|N,B,51.2,2,6|S,B,52,4,9|N,C,7,3,8";
    gives("[A, N:B, S:B, N:C] 2020-01-22=0=2=4=3 2020-01-23=1=6=9=8", READER, text);
    notes("'1/22/20' in column 4", READER, text);
    gives("[S:B] 2020-01-22=4 2020-01-23=9", READER.withColumns("S:B"), text);
    String coded = "land,code,2001,2002|A,XA,1,5|B,XB,,";
    notes("withTranspose(true) with withSeries", READER, coded);
    gives("[XA, XB] 2001=1= 2002=5=", READER.withTranspose(true).withSeries("code"), coded);
  }

  @Test
  void everyRowIsASeriesWhateverItsNameAndValues() throws IOException {
    gives(
        "[id, hour, latitude, flag] 2001=1=1=50=0 2002=2=2=50=0 2003=3=3=50=1 2004=4=4=50=0",
        READER,
        "name,2001,2002,2003,2004|id,1,2,3,4|hour,1,2,3,4|latitude,50,50,50,50|flag,0,0,1,0");
  }

  @Test
  void aSecondRowOfHeadingsNamesMeasures() throws IOException {
    gives("[A:m, A:f] 2020=1=2 2021=8=4", READER, "land,2020,,2021,|,m,f,m,f|A,1,2,8,4");
    refuses("line 2: has a second cell for '2020'", READER, "land,2020,2020,2021|A,1,2,3");
  }

  @Test
  void yearsDownAndPartsOfAYearAcrossMakeOneSeries() throws IOException {
    gives(
        "[N, S] 2020-01-01=1=5 2020-04-01=2=6 2020-07-01=9=7 2020-10-01=4=1",
        READER,
        "site,year,Q1,Q2,Q3,Q4,sum|N,2020,1,2,9,4,16|S,2020,5,6,7,1,19");
    Panel months =
        read(
                READER,
                "year jan feb mar apr may jun jul aug sep oct nov dec win|"
                    + "2023   1   2   3   4   5   6   7   8   9  10  11  12   3|"
                    + "2024  13  14                                          15")
            .panel();
    assertEquals("2024-02-01", months.timeline().label(13));
    assertEquals(14, months.value(13, 0));
    assertEquals(10, months.missing());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,2001,2002|2024-01-01,1,5|2024-01-02,7,3",
        "t,2001,2002|1,1,5|2,7,3",
        "site,2001,2002|A,1,5|B,7,3"
      })
  void columnsThatAreNamedOrHaveATimeStayColumns(String text) throws IOException {
    boolean timeless = text.startsWith("site");
    Panel panel =
        read((timeless ? READER.withColumns("2001", "2002") : READER).withHeader(1), text).panel();
    assertEquals(List.of("2001", "2002"), panel.names());
  }

  @Test
  void timesInATitleOrInTheDataAreNotHeadings() throws IOException {
    gives("[a, b] 1=2001=2002 2=7=3", READER, "name,a,b|x,2001,2002|y,7,3");
    gives("[a, b] 1=1=5 2=7=3", READER, "Period,2001-01-01,2001-12-31||name,a,b|x,1,5|y,7,3");
  }

  @Test
  void theOptionSettlesItEitherWay() throws IOException {
    String text = "site,2001,2002|A,1,5|B,7,3";
    notes("withTranspose(false)", READER, text);
    gives("[2001, 2002] 1=1=5 2=7=3", READER.withTranspose(false).withHeader(1), text);
    gives("[2001, 2002] 1=1=5 2=7=3", READER.withTranspose(false), text);
    gives("[A, B] 1=1=7 2=5=3", READER.withTranspose(true), "id,d_1,d_2|A,1,5|B,7,3");
    gives("[A, B] 10=1=7 20=5=3", READER.withTranspose(true), "id,10,20|A,1,5|B,7,3");
    gives("[A, B] 1=1=7 2=5=3", READER.withTranspose(true).withHeader(0), "A,1,5|B,7,3");
    refuses("leave out withTime", READER.withTranspose(true).withTime("site"), text);
  }

  @Test
  void errorsNameThePlaceInTheFile() throws IOException {
    String text = "land,2001,2002,2003|A,1,oops,3|B,7,3,4";
    refuses("column 3, row 'A': 'oops'", READER, text);
    gives("[A, B] 2001=1=7 2002==3 2003=3=4", READER.withMissing("oops"), text);
    refuses("line 3: has 4 cells", READER, "land,2001,2002|A,1,5|B, the,7,3");
  }
}
