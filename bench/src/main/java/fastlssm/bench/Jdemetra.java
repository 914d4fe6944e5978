package fastlssm.bench;

import fastlssm.internal.vb.Parameters;
import java.util.stream.IntStream;
import jdplus.dfm.base.api.MeasurementType;
import jdplus.dfm.base.api.timeseries.TsInformationSet;
import jdplus.dfm.base.core.DfmEM;
import jdplus.dfm.base.core.DfmProcessor;
import jdplus.dfm.base.core.DynamicFactorModel;
import jdplus.dfm.base.core.IDfmMeasurement;
import jdplus.dfm.base.core.MeasurementDescriptor;
import jdplus.dfm.base.core.var.VarDescriptor;
import jdplus.toolkit.base.api.data.DoubleSeq;
import jdplus.toolkit.base.api.timeseries.TsData;
import jdplus.toolkit.base.api.timeseries.TsPeriod;
import jdplus.toolkit.base.core.math.matrices.FastMatrix;
import jdplus.toolkit.base.core.ssf.ISsfInitialization;
import jdplus.toolkit.base.core.ssf.StateStorage;

/** A known system as JDemetra+'s dynamic factor model, whose state before the first step is 0. */
final class Jdemetra {
  private final DynamicFactorModel model;
  private final TsInformationSet series;

  /** Takes the system's first steps, and calls them months. */
  Jdemetra(KnownSystem system, int steps) {
    Parameters q = system.parameters();
    int d = q.dimension();
    FastMatrix dynamics = FastMatrix.square(d);
    dynamics.set((i, j) -> q.dynamics().mean()[i * d + j]);
    DynamicFactorModel.Builder builder =
        DynamicFactorModel.builder()
            .var(new VarDescriptor(dynamics, FastMatrix.identity(d), ISsfInitialization.Type.Zero));
    for (int m = 0; m < Workload.SERIES; m++) {
      builder.measurement(
          MeasurementDescriptor.builder()
              .type(IDfmMeasurement.measurement(MeasurementType.M))
              .coefficient(DoubleSeq.of(q.loadings().get(m).mean()))
              .variance(1 / q.noise().get(m).mean())
              .build());
    }
    model = builder.build();
    FastMatrix values = FastMatrix.make(steps, Workload.SERIES);
    values.set(system.workload()::value);
    TsPeriod first = TsPeriod.monthly(2000, 1);
    series =
        new TsInformationSet(
            IntStream.range(0, Workload.SERIES)
                .mapToObj(m -> TsData.ofInternal(first, values.column(m).toArray()))
                .toList());
  }

  /** Returns the means and covariances. Each factor is followed by its lag, at the least. */
  StateStorage smooth() {
    DfmProcessor processor = DfmProcessor.builder().calcVariance(true).build();
    if (!processor.process(model, series)) {
      throw new IllegalStateException("JDemetra+ could not smooth the panel");
    }
    return processor.getSmoothingResults();
  }

  /** Returns the factors' mean at a step, without their lags. */
  double[] mean(StateStorage states, int step) {
    return states.a(step).extract(0, model.getNfactors(), model.defaultSsfBlockLength()).toArray();
  }

  /** Returns the factors' covariance at a step, without their lags. */
  double[] covariance(StateStorage states, int step) {
    int d = model.getNfactors();
    int stride = model.defaultSsfBlockLength();
    return IntStream.range(0, d * d)
        .mapToDouble(p -> states.P(step).get(p / d * stride, p % d * stride))
        .toArray();
  }

  /**
   * Returns the model after some iterations of EM. Even with none, JDemetra+ filters twice, and
   * fits a common factor of the variances. It scales the states so that each shock has variance 1.
   */
  DynamicFactorModel learn(int iterations) {
    return DfmEM.builder().maxIter(iterations).build().initialize(model, series);
  }
}
