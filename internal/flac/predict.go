package flac

// fixedPredictors holds the coefficients of RFC 9639, 9.2.5, by order.
var fixedPredictors = [][]int64{{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}}

// predict turns residuals into samples. The first len(c) of x are samples
// already, and c[0] weighs the latest.
func predict(x, c []int64, shift uint) {
	for i := len(c); i < len(x); i++ {
		var sum int64
		for j, weight := range c {
			sum += weight * x[i-1-j]
		}
		x[i] += sum >> shift
	}
}
