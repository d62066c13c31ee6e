package fleet

// Distribute returns the distribution of the levels that were recorded.
//
// Deprecated: Use [Percentiles].
func Distribute(passes []Pass) Distribution { return Percentiles(passes) }
