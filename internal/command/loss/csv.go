package loss

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/internal/render/text"
)

// tableHeader returns the header of a loss table, which is a CSV file that a method can use as its model.
func tableHeader() []string {
	return []string{"hydrophone", "range_m", "band_hz", "loss_db", "source_depth_m"}
}

func tableRow(path propagation.Path, band acoustics.Band, loss acoustics.Level) []string {
	return []string{
		text.Cell(path.Hydrophone),
		text.Number(path.RangeM, 1),
		strconv.FormatFloat(band.NominalHz(), 'f', -1, 64),
		text.Number(loss, 3),
		strconv.FormatFloat(path.SourceDepthM, 'f', -1, 64),
	}
}

// WriteCSV writes the losses that are known. If there is only one method, the result is a loss table.
func (c *Comparison) WriteCSV(w io.Writer) error {
	rows := [][]string{append(tableHeader(), "model")}
	for _, path := range c.Paths {
		for i, losses := range path.Losses {
			model := text.Cell(c.Methods[i].Name)
			for band := range acoustics.Bands {
				if losses[band].Known() {
					row := tableRow(path.Path, band, losses[band])
					rows = append(rows, append(row, model))
				}
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteTable writes the points as a loss table.
func (m *Measured) WriteTable(w io.Writer) error {
	rows := [][]string{tableHeader()}
	for _, point := range m.Points {
		rows = append(rows, tableRow(point.Path, point.Band, point.Loss))
	}
	return csv.NewWriter(w).WriteAll(rows)
}
