// Package acoustics defines the quantities that the rest of passby shares:
// levels, powers and decidecade bands. Terms follow ISO 18405, and lg means log₁₀.
//
// This package and those below it contain only the physics. They open no files
// and do not depend on Beam.
package acoustics
