package method_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/passby/passby/acoustics/method"
)

func TestWhichMetricsAreComparable(t *testing.T) {
	wants := map[float64]string{
		200: "[[echo iso17208-1 ansi-c kr ccs rina abs] [iso17208-2 iso17208-3 lr] [dnv] [bv]]",
		80:  "[[echo iso17208-1 ansi-c rina abs] [iso17208-2 iso17208-3 lr] [kr] [dnv ccs] [bv]]",
	}
	for waterM, want := range wants {
		var groups [][]string // the names of methods whose metrics are comparable
		for _, m := range method.All()[:builtInMethods] {
			i := slices.IndexFunc(groups, func(group []string) bool {
				first := named(t, group[0])
				return first.MetricAt(waterM).Comparable(m.MetricAt(waterM))
			})
			if i < 0 {
				groups = append(groups, []string{m.Name})
			} else {
				groups[i] = append(groups[i], m.Name)
			}
		}
		if fmt.Sprint(groups) != want {
			t.Errorf("in %v m: got %v, want %s", waterM, groups, want)
		}
	}
}
