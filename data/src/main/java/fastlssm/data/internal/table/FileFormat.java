package fastlssm.data.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The kinds of file that their first bytes give away. */
enum FileFormat {
  TEXT("text", ""),
  GZIP("a gzip file", Advice.UNPACK, "\037\213"),
  ZIP("a zip archive", Advice.UNPACK, "PK\3\4", "PK\5\6"),
  // A table of text may well begin with a column called PAR1.
  PARQUET(
      "a Parquet file",
      Advice.PYTHON + "pandas.read_parquet(FILE).to_csv('table.csv')",
      "PAR1\025",
      "PAR1\0"),
  ARROW(
      "an Arrow file", Advice.PYTHON + "pandas.read_feather(FILE).to_csv('table.csv')", "ARROW1\0"),
  NETCDF("a NetCDF file", Advice.PYTHON + Advice.XARRAY, "CDF\1", "CDF\2", "CDF\5"),
  HDF5(
      "an HDF5 or NetCDF-4 file",
      Advice.PYTHON + Advice.XARRAY + " or pandas.read_hdf(FILE).to_csv('table.csv')",
      "\211HDF"),
  XLS(
      "an .xls workbook, or one with a password",
      "save it as .xlsx without a password, or as CSV",
      "\320\317\021\340"),
  BZIP2("a bzip2 file", Advice.UNPACK, "BZh91AY&SY"),
  XZ("an xz file", Advice.UNPACK, "\3757zXZ"),
  ZSTD("a Zstandard file", Advice.UNPACK, "(\265/\375"),
  SEVEN_ZIP("a 7z archive", Advice.UNPACK, "7z\274\257");

  private static final int LONGEST_SIGNATURE = 16;

  private final String description;
  private final String advice;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes an immutable list.
  private final List<String> signatures;

  FileFormat(String description, String advice, String... signatures) {
    this.description = description;
    this.advice = advice;
    this.signatures = List.of(signatures);
  }

  /** Looks at a stream that supports marks, and waits for no byte that cannot change the answer. */
  static FileFormat of(InputStream in) throws IOException {
    in.mark(LONGEST_SIGNATURE);
    for (FileFormat format : values()) {
      for (String signature : format.signatures) {
        int same = 0;
        while (same < signature.length() && in.read() == signature.charAt(same)) {
          same++;
        }
        in.reset();
        if (same == signature.length()) {
          return format;
        }
      }
    }
    return TEXT;
  }

  /** Returns the words that refuse a file of this kind, with the way to convert it. */
  String refusal() {
    return description + ", which is not read; " + advice;
  }

  private static final class Advice {
    static final String UNPACK = "unpack it first";
    static final String PYTHON = "convert it in Python with ";
    static final String XARRAY = "xarray.open_dataset(FILE).to_dataframe().to_csv('table.csv')";
  }
}
