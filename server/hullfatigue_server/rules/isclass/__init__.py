"""ISClass GD09-2018, Guidelines for Spectrum-based Fatigue Assessment of Hull Structure."""

EDITION = "ISClass GD09-2018, Guidelines for Spectrum-based Fatigue Assessment of Hull Structure"
