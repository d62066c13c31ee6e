package certify

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/render/text"
)

// Print writes the passes, the margins and the verdict for a terminal.
func (t *Trial) Print(w io.Writer) error {
	r, table := &t.Request, tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s against %s, by method %s\nLevels are in dB, as %v.\n\n", t.Ship(), text.Plain(r.Notation.ID), r.Method.Name, t.Metric)
	fmt.Fprintln(table, "TRANSIT\tSIDE\tRANGE (m)\tSPEED (kn)\tUSE")
	for _, m := range t.Passes {
		p, use := m.Pass, "averaged"
		if len(m.Reasons) > 0 {
			use = "left out: " + strings.Join(words(m.Reasons), ", ")
		}
		fmt.Fprintf(table, "%s\t%s\t%.0f\t%.1f\t%s\n", text.Plain(p.ID), p.CPA.Side, p.CPA.RangeM, p.SpeedKn, use)
	}
	fmt.Fprintln(table, "\nBAND\tLEVEL\tLIMIT\tMARGIN\tSTATUS\tRESULT")
	for _, b := range t.Bands {
		fmt.Fprintf(table, "%v\t%s\t%s\t%s\t%s\t%s\n", b.Band, text.Number(b.Level, 1), text.Number(b.Limit, 1), text.Number(b.Margin(), 1), b.Status, b.Verdict())
	}
	fmt.Fprintln(table, strings.TrimSuffix(fmt.Sprintf("\nVerdict: %s, %s", t.Verdict, t.Mark), ", "))
	for _, cause := range t.Causes {
		fmt.Fprintln(table, "  "+cause)
	}
	for _, d := range t.Deviations {
		fmt.Fprintf(table, "Deviation %s: %s\n", t.label(d), d.Describe())
	}
	return table.Flush()
}

// Ship returns the ship's name, if it has one, and its MMSI.
func (t *Trial) Ship() string {
	if name := text.Plain(t.first().Vessel.Name); name != "" {
		return fmt.Sprintf("%s (MMSI %09d)", name, t.Request.MMSI)
	}
	return fmt.Sprintf("MMSI %09d", t.Request.MMSI)
}

func (t *Trial) label(d method.Deviation) string {
	if slices.Contains(t.Waived, d) {
		return string(d) + " (waived)"
	}
	return string(d)
}

func words[T ~string](findings []T) []string {
	list := make([]string, len(findings))
	for i, f := range findings {
		list[i] = string(f)
	}
	return list
}

// WriteJSON writes the verdict as one line, with the path of its report. What is not known is null.
func (t *Trial) WriteJSON(w io.Writer, report string) error {
	type object = map[string]any
	var runs, bands []object
	for _, m := range t.Passes {
		p := m.Pass
		runs = append(runs, object{
			"transit_id": p.ID, "cpa_time": p.CPA.Time.UTC().Round(time.Millisecond), "cpa_m": nullable(p.CPA.RangeM), "side": p.CPA.Side,
			"speed_kn": nullable(p.SpeedKn), "water_speed_kn": nullable(p.WaterSpeedKn),
			"accepted": len(m.Reasons) == 0, "reasons": words(m.Reasons), "deviations": words(m.Deviations),
		})
	}
	for _, b := range t.Bands {
		bands = append(bands, object{
			"band_hz": b.Band.NominalHz(), "level_db": nullable(b.Level), "limit_db": nullable(b.Limit), "margin_db": nullable(b.Margin()),
			"status": b.Status, "verdict": b.Verdict(),
		})
	}
	r := &t.Request
	all := object{
		"mmsi": r.MMSI, "vessel_name": t.first().Vessel.Name, "station": t.station.Name, "notation": r.Notation.ID, "method": r.Method.Name, "metric": t.Metric.String(),
		"verdict": t.Verdict, "mark": nil, "causes": words(t.Causes), "deviations": words(t.Deviations), "waived": words(t.Waived), "warnings": words(t.Warnings),
		"speed_kn": nullable(t.SpeedKn), "through_water": t.ThroughWater, "runs": runs, "bands": bands, "report": report,
	}
	if t.Mark != "" {
		all["mark"] = t.Mark
	}
	return json.NewEncoder(w).Encode(all)
}

func nullable[T ~float64](x T) any {
	if math.IsNaN(float64(x)) {
		return nil
	}
	return math.Round(float64(x)*1e4) / 1e4
}
