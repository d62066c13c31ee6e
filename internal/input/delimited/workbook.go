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

// The first bytes of the two kinds of workbook.
const (
	xlsMagic  = "\xd0\xcf\x11\xe0" // a compound file, which an encrypted xlsx workbook is too
	xlsxMagic = "PK\x03\x04"       // a zip archive
)

// IsWorkbook reports whether a zip archive is an xlsx workbook.
func IsWorkbook(z *zip.Reader) bool {
	return slices.ContainsFunc(z.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" })
}

// Open returns the lines of a file of text, or those of the first sheet of an
// xlsx workbook that holds anything.
func Open(file *io.SectionReader) (*Lines, error) {
	var magic [4]byte
	_, _ = file.ReadAt(magic[:], 0) // a shorter file is not a workbook
	switch string(magic[:]) {
	case xlsMagic:
		return nil, errors.New("it is an old xls workbook, or one with a password; save it as xlsx or CSV")
	case xlsxMagic:
		text, err := firstSheet(io.NewSectionReader(file, 0, file.Size()))
		if err != nil {
			return nil, fmt.Errorf("it cannot be read as an xlsx workbook: %w", err)
		}
		return NewLines(text), nil
	}
	return NewLines(io.NewSectionReader(file, 0, file.Size())), nil
}

// firstSheet returns the first sheet that is not empty as tab-separated text.
// Each number is as it is stored, and not as it is shown.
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
	properties, err := book.GetWorkbookProps()
	if err == nil && properties.Date1904 != nil && *properties.Date1904 {
		return nil, errors.New("it counts days from 1904, which would move its dates by four years; save it as CSV")
	}
	for _, sheet := range book.GetSheetList() {
		rows, err := book.Rows(sheet)
		if err != nil {
			return nil, err
		}
		text, err := tabSeparated(rows)
		if err != nil {
			return nil, err
		}
		if len(bytes.TrimSpace(text)) > 0 {
			return bytes.NewReader(text), nil
		}
	}
	return strings.NewReader(""), nil
}

// tabSeparated returns the rows of a sheet as text. It pads all rows to the same width, because
// a sheet does not store the empty cells at the end of a row.
func tabSeparated(rows *excelize.Rows) ([]byte, error) {
	defer rows.Close()
	var lines []string
	width := 1
	cellBytes := 0
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			cells[i] = escapeCell(cell)
			cellBytes += len(cells[i])
		}
		lines = append(lines, strings.Join(cells, "\t"))
		width = max(width, len(cells))
		separatorBytes := width * len(lines)
		if cellBytes+separatorBytes > MaxWorkbook {
			return nil, fmt.Errorf("its sheet is larger than the limit of %d MiB; save it as CSV", MaxWorkbook>>20)
		}
	}
	var text bytes.Buffer
	for _, line := range lines {
		missingCells := width - 1 - strings.Count(line, "\t")
		text.WriteString(line + strings.Repeat("\t", missingCells) + "\n")
	}
	return text.Bytes(), rows.Error()
}

// escapeCell turns each run of white space into one space, and quotes a cell that holds quotes.
func escapeCell(cell string) string {
	cell = strings.Join(strings.Fields(cell), " ")
	if strings.Contains(cell, `"`) {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}
