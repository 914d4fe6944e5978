"""An imputer for scikit-learn. Its rows must be consecutive time steps, so do not shuffle them."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from ._model import fit
from ._table import Data


class StateSpaceImputer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """Fills gaps from a series' own past and future, and from the other series.

    `dim`, `plain` and `seed` are as for fastlssm.fit, and `options` holds any others of its own.
    """

    def __init__(
        self,
        dim: int | None = None,
        plain: bool = False,
        seed: int = 1,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.dim = dim
        self.plain = plain
        self.seed = seed
        self.options = options

    def fit(self, X: Data, y: Any = None) -> "StateSpaceImputer":
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Data, y: Any = None) -> Data:
        result = fit(X, dim=self.dim, plain=self.plain, seed=self.seed, **(self.options or {}))
        self.model_ = result.model
        self.n_features_in_ = np.shape(X)[1] if np.ndim(X) > 1 else 1
        if isinstance(X, pd.DataFrame) and all(isinstance(name, str) for name in X.columns):
            self.feature_names_in_ = X.columns.to_numpy(dtype=object)
        return result.filled

    def transform(self, X: Data) -> Data:
        check_is_fitted(self, "model_")
        return self.model_.apply(X).filled
