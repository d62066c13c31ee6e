package chart

import "slices"

// includePoints widens the axes to include each point whose two coordinates can be plotted.
func includePoints(x, y *axisLayout, xs, ys []float64) {
	for i := range min(len(xs), len(ys)) {
		if x.canPlot(xs[i]) && y.canPlot(ys[i]) {
			x.include(xs[i])
			y.include(ys[i])
		}
	}
}

// segment is a run of consecutive points, with the indices from start up to but not including end.
type segment struct{ start, end int }

// segments returns the runs of indices at which xs and all the series have values that can be plotted.
func (c *canvas) segments(xs []float64, series ...[]float64) []segment {
	canPlot := func(i int) bool {
		for _, ys := range series {
			if i >= len(ys) || !c.y.canPlot(ys[i]) {
				return false
			}
		}
		return c.x.canPlot(xs[i])
	}
	var segments []segment
	for i := range xs {
		if !canPlot(i) {
			continue
		}
		last := len(segments) - 1
		if last >= 0 && segments[last].end == i {
			segments[last].end++
		} else {
			segments = append(segments, segment{start: i, end: i + 1})
		}
	}
	return segments
}

// formatPoints returns the pixel coordinates of a segment's points. It drops a point that repeats the one before.
func (c *canvas) formatPoints(xs, ys []float64, s segment) []string {
	points := make([]string, 0, s.end-s.start)
	for i := s.start; i < s.end; i++ {
		points = append(points, point(c.x.pixel(xs[i]), c.y.pixel(ys[i])))
	}
	return slices.Compact(points)
}
