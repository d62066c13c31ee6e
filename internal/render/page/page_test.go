package page

import (
	"math"
	"strings"
	"testing"
	"time"
)

// render returns a page with a body, which it puts in square brackets.
func render(body string, data any) (string, error) {
	source := `{{define "title"}}Title{{end}}{{define "body"}}[` + body + `]{{end}}`
	var page strings.Builder
	err := New(source, nil).Write(&page, data)
	return page.String(), err
}

func TestFunctions(t *testing.T) {
	cases := []struct {
		body string
		data any
		want string
	}{
		{"{{number . 1}}", -1.26, "−1.3"},
		{"{{number . 0}}", new(int32(7)), "7"},
		{"{{number . 1}}", math.NaN(), "–"},
		{"{{number . 1}}", (*float64)(nil), "–"},
		{"{{signed . 1}}", float32(2), "&#43;2.0"},
		{"{{signed . 1}}", -0.01, "0.0"},
		{"{{utc .}}", time.Date(2025, 3, 4, 1, 5, 0, 0, time.FixedZone("", 7200)), "2025-03-03 23:05:00 UTC"},
		{"{{date .}}", time.Time{}, "–"},
		{"{{plain .}}", "<b>\u202e", "&lt;b&gt;\ufffd"},
	}
	for _, c := range cases {
		got, err := render(c.body, c.data)
		if err != nil || !strings.Contains(got, "["+c.want+"]") {
			t.Errorf("%s of %v: got %v and no %s in %s", c.body, c.data, err, c.want, got)
		}
	}
}

func TestFailureWritesNothing(t *testing.T) {
	got, err := render("{{number . 1}}", "seven")
	if err == nil || got != "" {
		t.Errorf("got %q and %v", got, err)
	}
}
