package delimited

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// MaxWorkbook is the size in bytes of the largest xlsx workbook, unpacked.
const MaxWorkbook = 256 << 20

// IsWorkbook reports whether a zip archive is an xlsx workbook.
func IsWorkbook(z *zip.Reader) bool {
	return slices.ContainsFunc(z.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" })
}

// Open returns the lines of a file of text, or those of the first sheet of an
// xlsx workbook that holds anything.
func Open(file *io.SectionReader) (*Lines, error) {
	var magic [4]byte
	_, _ = file.ReadAt(magic[:], 0) // a shorter file is no workbook
	switch string(magic[:]) {
	case "\xd0\xcf\x11\xe0":
		return nil, errors.New("it is an old xls workbook, or one with a password; save it as xlsx or CSV")
	case "PK\x03\x04":
		text, err := firstSheet(io.NewSectionReader(file, 0, file.Size()))
		if err != nil {
			return nil, fmt.Errorf("it cannot be read as an xlsx workbook: %w", err)
		}
		return NewLines(text), nil
	}
	return NewLines(io.NewSectionReader(file, 0, file.Size())), nil
}

// firstSheet returns a sheet as tab-separated text, with each number as it is
// stored and not as it is shown.
func firstSheet(r io.Reader) (io.Reader, error) {
	book, err := excelize.OpenReader(r, excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxWorkbook, UnzipXMLSizeLimit: MaxWorkbook})
	if err != nil {
		return nil, err
	}
	defer book.Close() //nolint:errcheck // it was only read
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma = '\t'
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			for i := range row {
				row[i] = strings.Join(strings.Fields(row[i]), " ")
			}
		}
		if err := w.WriteAll(rows); err != nil || len(rows) > 0 {
			return &text, err
		}
	}
	return &text, nil
}
