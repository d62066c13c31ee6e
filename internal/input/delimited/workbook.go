package delimited

import (
	"archive/zip"
	"bytes"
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
func firstSheet(r io.Reader) (_ io.Reader, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize panics on some damaged files
			err = fmt.Errorf("it is damaged: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(r, excelize.Options{UnzipSizeLimit: MaxWorkbook, UnzipXMLSizeLimit: MaxWorkbook})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		return nil, errors.New("it counts days from 1904, which would move its dates by four years; save it as CSV")
	}
	for _, sheet := range book.GetSheetList() {
		rows, err := book.Rows(sheet)
		if err != nil {
			return nil, err
		}
		if text, err := tabulate(rows); err != nil || len(bytes.TrimSpace(text)) > 0 {
			return bytes.NewReader(text), err
		}
	}
	return strings.NewReader(""), nil
}

// tabulate writes all rows equally wide: a sheet does not store the empty cells that end a row.
func tabulate(rows *excelize.Rows) ([]byte, error) {
	defer rows.Close()
	var lines []string
	var width, size int
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			if cells[i] = strings.Join(strings.Fields(cell), " "); strings.Contains(cell, `"`) {
				cells[i] = `"` + strings.ReplaceAll(cells[i], `"`, `""`) + `"`
			}
			size += len(cells[i])
		}
		lines, width = append(lines, strings.Join(cells, "\t")), max(width, len(cells), 1)
		if size+width*len(lines) > MaxWorkbook {
			return nil, fmt.Errorf("its sheet is larger than the limit of %d MiB; save it as CSV", MaxWorkbook>>20)
		}
	}
	var text bytes.Buffer
	for _, line := range lines {
		text.WriteString(line + strings.Repeat("\t", width-1-strings.Count(line, "\t")) + "\n")
	}
	return text.Bytes(), rows.Error()
}
