package fft

import "math"

// vector is the four-step transform of a real sequence, laid out as a matrix.
//
//  1. A strip of columns is windowed and copied, half as real and half as
//     imaginary parts, and transformed while it is in the first-level cache.
//  2. Symmetry parts the two halves again, and makes half of the rows needless.
//     The others are multiplied by their twiddles, and transposed into bands.
//  3. Each band, a vector of rows, is transformed, and its power stored.
//
// The window and the twiddles are products of two small tables, so that only the
// samples and the bands pass through the larger caches.
type vector struct {
	*kernels
	rows, columns int
	down, across  column
	// strips and bands hold the first column and the first row of each. The last of each overlaps its neighbour.
	strips, bands []int

	// The window is c + Re(row × column): a number for each row, and for each strip, c and two elements.
	rowWindow, columnWindow []float32
	// pairs holds the places of each band's rows and their mirror images.
	pairs []int32
	// A twiddle is a coarse one, of the strip and the row, times a fine one, of the row and the lane.
	coarse, fine []float32

	strip, tiles, matrix []float32
}

// starts returns the starts of blocks that cover a length.
func starts(length, block int) (all []int) {
	for i := 0; i < length; i += block {
		all = append(all, min(i, length-block))
	}
	return all
}

// shape returns the number of rows with the least work, or 0 if none will do.
func (k *kernels) shape(n int) (best int) {
	const cachedBytes, longest = 40 << 10, 1 << 13
	cost := func(length, blocks int) float64 {
		passes := float64(len(k.radices(length)))
		if bytes := float64(length * 8 * k.lanes); bytes > cachedBytes {
			passes += math.Log2(bytes / cachedBytes)
		}
		return float64(length*blocks) * (passes + 1.5)
	}
	least := math.Inf(1)
	for rows := 2 * k.lanes; rows <= min(n/(2*k.lanes), longest) && smooth(n, 7); rows++ {
		if columns := n / rows; n%rows == 0 && columns <= longest {
			if c := cost(rows, len(starts(columns, 2*k.lanes))) + cost(columns, len(starts(rows/2+1, k.lanes))); c < least {
				best, least = rows, c
			}
		}
	}
	return best
}

func newVector(n int, scale float64, k *kernels) *vector {
	rows, lanes := k.shape(n), k.lanes
	if rows == 0 {
		return nil
	}
	v := &vector{kernels: k, rows: rows, columns: n / rows, down: newColumn(rows, k), across: newColumn(n/rows, k)}
	v.strips, v.bands = starts(v.columns, 2*lanes), starts(rows/2+1, lanes)
	v.strip, v.tiles, v.matrix = aligned(rows*2*lanes), aligned(4*lanes*lanes), aligned(len(v.bands)*v.columns*2*lanes)

	c := scale / 4 // a half is Hann's, and a half that of parting the columns
	for row := range rows {
		re, im := root(row, rows)
		v.rowWindow = append(v.rowWindow, re, im)
	}
	v.columnWindow = aligned(len(v.strips) * 5 * lanes)
	for s, first := range v.strips {
		table := v.columnWindow[s*5*lanes:]
		for i := range 2 * lanes {
			sin, cos := math.Sincos(-2 * math.Pi * float64(first+i) / float64(n))
			at := lanes + i/lanes*2*lanes + i%lanes
			table[i%lanes], table[at], table[at+lanes] = float32(c), float32(-c*cos), float32(-c*sin)
		}
		for _, band := range v.bands {
			for row := band; row < band+lanes; row++ {
				re, im := root(row*first, n)
				v.coarse = append(v.coarse, re, im)
			}
		}
	}
	v.fine = aligned(len(v.bands) * lanes * 4 * lanes)
	for b, band := range v.bands {
		for r := range lanes {
			v.pairs = append(v.pairs, v.down.order[band+r], v.down.order[(rows-band-r)%rows])
			for i := range 2 * lanes {
				at := (b*lanes+r)*4*lanes + i/lanes*2*lanes + i%lanes
				v.fine[at], v.fine[at+lanes] = root((band+r)*i, n)
			}
		}
	}
	return v
}

func (v *vector) Power(dst, x []float32) {
	n, lanes := v.rows*v.columns, v.lanes
	x, dst = x[:n:len(x)], dst[:n/2+1:len(dst)] // the kernels check no bounds
	element := 2 * lanes
	for s, first := range v.strips {
		v.load(&v.strip[0], &x[first], &v.rowWindow[0], &v.columnWindow[s*5*lanes], v.rows, 4*v.columns)
		v.down.transform(v.strip)
		for b := range v.bands {
			v.split(&v.tiles[0], &v.strip[0], &v.pairs[b*element], &v.coarse[(s*len(v.bands)+b)*element], &v.fine[b*lanes*2*element])
			v.transpose(&v.matrix[(b*v.columns+first)*element], &v.tiles[0])
		}
	}
	// Row r of column c holds bin r + c × rows. Those beyond n/2 mirror the bins of the rows that were left out.
	forward := (v.columns + 1) / 2
	for b, first := range v.bands {
		band := v.matrix[b*v.columns*element:]
		v.across.transform(band)
		v.power(&dst[first], &dst[n-forward*v.rows-first-(lanes-1)], &band[0], &v.across.order[0], forward, v.columns-forward, 4*v.rows)
	}
}
