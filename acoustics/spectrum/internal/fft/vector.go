package fft

import (
	"math"
	"unsafe"
)

// vector is the Periodogram that uses the vector kernels. It lays the sequence out
// as a matrix, row by row, and applies the four-step transform.
//
// A strip is two vectors' width of adjacent columns. A band is one vector's width
// of adjacent rows, and has nothing to do with frequency bands.
//
//  1. A strip is windowed and copied, half as real and half as imaginary parts. Its
//     columns are transformed while it is in the first-level cache.
//  2. Conjugate symmetry separates the two halves again, and makes half of the rows
//     redundant. The other rows are multiplied by their twiddle factors, and transposed into bands.
//  3. The rows of each band are transformed, and their power is stored.
//
// The window and the twiddle factors are each the product of two small tables, so
// that only the samples and the bands pass through the larger caches.
type vector struct {
	*kernels
	rows, columns       int
	columnPlan, rowPlan plan
	// strips holds the first column of each strip, and bands the first row of each band.
	// The last strip and the last band may overlap their neighbours.
	strips, bands []int

	// The window is c + Re(row × column). rowWindow holds a complex number for each
	// row. columnWindow holds a vector of c and two elements for each strip.
	rowWindow, columnWindow []float32
	// mirrorPairs holds, for each row of each band, the offsets of the row and of its mirror image.
	mirrorPairs []int32
	// A twiddle factor is a coarse one, for the strip and the row, times a fine one, for the row and the lane.
	coarse, fine []float32

	// The workspaces hold one strip, its intersection with one band, and all the bands.
	strip, tiles, matrix []float32
}

// windowVectors is the number of vectors that columnWindow holds for each strip.
const windowVectors = 5

// newVector returns nil if the kernels cannot transform the length n.
func newVector(n int, scale float64, k *kernels) *vector {
	rows := k.bestRowCount(n)
	if rows == 0 {
		return nil
	}
	columns := n / rows
	bands := k.bandStarts(rows)
	v := &vector{
		kernels:    k,
		rows:       rows,
		columns:    columns,
		columnPlan: newPlan(rows, k),
		rowPlan:    newPlan(columns, k),
		strips:     k.stripStarts(columns),
		bands:      bands,
		strip:      makeAligned(rows * k.elementFloats()),
		tiles:      makeAligned(4 * k.lanes * k.lanes),
		matrix:     makeAligned(len(bands) * columns * k.elementFloats()),
	}
	v.initWindow(scale)
	v.initTwiddles()
	v.initMirrorPairs()
	return v
}

// bestRowCount returns the number of rows that needs the least work for the length n, or 0 if none is possible.
func (k *kernels) bestRowCount(n int) int {
	const maxSide = 1 << 13
	if n <= 0 || !isSmooth(n, maxPrimeRadix) {
		return 0
	}
	minSide := 2 * k.lanes
	best := 0
	bestCost := math.Inf(1)
	for rows := minSide; rows <= min(n/minSide, maxSide); rows++ {
		columns := n / rows
		if n%rows != 0 || columns > maxSide {
			continue
		}
		cost := k.cost(rows, len(k.stripStarts(columns))) + k.cost(columns, len(k.bandStarts(rows)))
		if cost < bestCost {
			best = rows
			bestCost = cost
		}
	}
	return best
}

// cost estimates the work of count transforms of a length, in passes over an element.
func (k *kernels) cost(length, count int) float64 {
	const (
		cacheBytes    = 40 << 10 // what fits in the first-level cache
		copyingPasses = 1.5
	)
	passes := float64(len(k.radices(length)))
	if bytes := float64(length * k.elementBytes()); bytes > cacheBytes {
		passes += math.Log2(bytes / cacheBytes)
	}
	return float64(length*count) * (passes + copyingPasses)
}

func (k *kernels) stripStarts(columns int) []int { return blockStarts(columns, 2*k.lanes) }

func (k *kernels) bandStarts(rows int) []int { return blockStarts(rows/2+1, k.lanes) }

// blockStarts returns the starts of the blocks that cover a length. The last block is moved back to fit.
func blockStarts(length, block int) []int {
	var starts []int
	for i := 0; i < length; i += block {
		starts = append(starts, min(i, length-block))
	}
	return starts
}

func (v *vector) initWindow(scale float64) {
	n := v.rows * v.columns
	for row := range v.rows {
		re, im := rootOfUnity(row, v.rows)
		v.rowWindow = append(v.rowWindow, re, im)
	}
	c := scale / 4 // one half belongs to the Hann window, and one to separating the halves of a strip
	v.columnWindow = makeAligned(len(v.strips) * windowVectors * v.lanes)
	for s, firstColumn := range v.strips {
		table := v.columnWindow[s*windowVectors*v.lanes:]
		for lane := range v.lanes {
			table[lane] = float32(c)
		}
		for i := range 2 * v.lanes {
			sin, cos := math.Sincos(-2 * math.Pi * float64(firstColumn+i) / float64(n))
			v.setComplex(table[v.lanes:], i, float32(-c*cos), float32(-c*sin))
		}
	}
}

func (v *vector) initTwiddles() {
	n := v.rows * v.columns
	for _, firstColumn := range v.strips {
		for _, firstRow := range v.bands {
			for r := range v.lanes {
				re, im := rootOfUnity((firstRow+r)*firstColumn, n)
				v.coarse = append(v.coarse, re, im)
			}
		}
	}
	floatsPerRow := 2 * v.elementFloats()
	v.fine = makeAligned(len(v.bands) * v.lanes * floatsPerRow)
	for b, firstRow := range v.bands {
		for r := range v.lanes {
			table := v.fine[(b*v.lanes+r)*floatsPerRow:]
			for i := range 2 * v.lanes {
				re, im := rootOfUnity((firstRow+r)*i, n)
				v.setComplex(table, i, re, im)
			}
		}
	}
}

func (v *vector) initMirrorPairs() {
	offsets := v.columnPlan.offsets
	for _, firstRow := range v.bands {
		for row := firstRow; row < firstRow+v.lanes; row++ {
			mirror := (v.rows - row) % v.rows
			v.mirrorPairs = append(v.mirrorPairs, offsets[row], offsets[mirror])
		}
	}
}

// setComplex sets the i-th complex number in a sequence of elements.
func (k *kernels) setComplex(elements []float32, i int, re, im float32) {
	element := elements[i/k.lanes*k.elementFloats():]
	lane := i % k.lanes
	element[lane] = re
	element[k.lanes+lane] = im
}

// makeAligned returns n zeros that begin on a cache line.
func makeAligned(n int) []float32 {
	const lineBytes = 64
	buffer := make([]float32, n+lineBytes/floatBytes-1)
	address := uintptr(unsafe.Pointer(&buffer[0]))
	paddingBytes := (lineBytes - address%lineBytes) % lineBytes
	return buffer[paddingBytes/floatBytes:][:n]
}

func (v *vector) Power(dst, x []float32) {
	// The kernels check no bounds, so panic here if a slice is too short.
	n := v.rows * v.columns
	x = x[:n:len(x)]
	dst = dst[: n/2+1 : len(dst)]

	v.transformColumns(x)
	v.transformRows(dst)
}

// transformColumns does steps 1 and 2, and leaves the result in v.matrix.
func (v *vector) transformColumns(x []float32) {
	element := v.elementFloats()
	for s, firstColumn := range v.strips {
		columnWindow := &v.columnWindow[s*windowVectors*v.lanes]
		v.load(&v.strip[0], &x[firstColumn], &v.rowWindow[0], columnWindow, v.rows, v.columns*floatBytes)
		v.columnPlan.transform(v.strip)
		for b := range v.bands {
			// Each row of a band has two offsets, one complex coarse factor, and two elements of fine factors.
			pairs := &v.mirrorPairs[b*v.lanes*2]
			coarse := &v.coarse[(s*len(v.bands)+b)*v.lanes*2]
			fine := &v.fine[b*v.lanes*2*element]
			v.split(&v.tiles[0], &v.strip[0], pairs, coarse, fine)
			v.transpose(&v.matrix[(b*v.columns+firstColumn)*element], &v.tiles[0])
		}
	}
}

// transformRows does step 3. Column c of row r then holds bin r + c × rows. The
// bins beyond n/2 are mirror images of the bins of the rows that were left out,
// so they are stored backward from the middle of the spectrum.
func (v *vector) transformRows(dst []float32) {
	n := v.rows * v.columns
	forwardCount := (v.columns + 1) / 2
	backwardCount := v.columns - forwardCount
	for b, firstRow := range v.bands {
		band := v.matrix[b*v.columns*v.elementFloats():]
		v.rowPlan.transform(band)
		lastRow := firstRow + v.lanes - 1
		forward := &dst[firstRow]
		backward := &dst[n-(lastRow+forwardCount*v.rows)]
		v.power(forward, backward, &band[0], &v.rowPlan.offsets[0], forwardCount, backwardCount, v.rows*floatBytes)
	}
}
