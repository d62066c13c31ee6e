package flac

// fixedPredictors holds the coefficients of RFC 9639, 9.2.5, by order.
var fixedPredictors = [][]int64{{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}}

// predict turns the residuals in x into samples, in place:
//
//	x[i] += (c[0]·x[i−1] + c[1]·x[i−2] + …) >> shift
//
// The first len(c) values of x are warm-up samples, and stay as they are.
//
// For speed, the coefficients are padded with zeros to an order of 4, 8 or 12, and
// those sums are written out. They add the latest sample last, because only that
// term has to wait for the previous iteration.
func predict(x, c []int64, shift uint) {
	var padded [12]int64
	order := max(4, (len(c)+3)&^3) // rounded up to a multiple of 4
	if order > len(padded) || order > len(x) {
		predictAnyOrder(x, c, shift)
		return
	}
	predictAnyOrder(x[:order], c, shift)
	copy(padded[:], c)
	k := &padded
	latest := x[order-1]
	shift &= 63 // spares the compiler its check for an oversized shift
	switch order {
	case 4:
		for ; len(x) > 4; x = x[1:] {
			latest = x[4] + (k[3]*x[0]+k[2]*x[1]+k[1]*x[2]+k[0]*latest)>>shift
			x[4] = latest
		}
	case 8:
		for ; len(x) > 8; x = x[1:] {
			early := k[7]*x[0] + k[6]*x[1] + k[5]*x[2] + k[4]*x[3]
			latest = x[8] + (early+k[3]*x[4]+k[2]*x[5]+k[1]*x[6]+k[0]*latest)>>shift
			x[8] = latest
		}
	default:
		for ; len(x) > 12; x = x[1:] {
			early := k[11]*x[0] + k[10]*x[1] + k[9]*x[2] + k[8]*x[3] + k[7]*x[4] + k[6]*x[5]
			latest = x[12] + (early+k[5]*x[6]+k[4]*x[7]+k[3]*x[8]+k[2]*x[9]+k[1]*x[10]+k[0]*latest)>>shift
			x[12] = latest
		}
	}
}

// predictAnyOrder does what predict does, with a plain loop.
func predictAnyOrder(x, c []int64, shift uint) {
	for i := len(c); i < len(x); i++ {
		var sum int64
		for j, weight := range c {
			sum += weight * x[i-1-j]
		}
		x[i] += sum >> shift
	}
}
