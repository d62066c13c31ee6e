package delimited

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbookOf returns a workbook whose first sheet is empty and whose second holds cells, shown without decimals.
func workbookOf(t testing.TB, from1904 bool, cells map[string]any) []byte {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	_, err := book.NewSheet("Data")
	must(err)
	must(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	whole, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(err)
	for name, value := range cells {
		must(book.SetCellValue("Data", name, value))
		must(book.SetCellStyle("Data", name, name, whole))
	}
	data, err := book.WriteToBuffer()
	must(err)
	return data.Bytes()
}

func open(data []byte) (*Lines, error) {
	return Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

var someCells = map[string]any{"A1": "Title", "A3": "a", "B3": "b", "C3": "c", "A4": -177.25, "B4": "\"x\"\ty\nz", "A6": 219000001, "C6": "Læsø"}

func TestWorkbook(t *testing.T) {
	lines, err := open(workbookOf(t, false, someCells))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{`4/-177.25/"x" y z/`, "6/219000001//Læsø"}
	if got, err := allRows(lines); !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestRefusedWorkbooks(t *testing.T) {
	var declared bytes.Buffer
	w := zip.NewWriter(&declared)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: MaxWorkbook + 1}); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for want, data := range map[string][]byte{
		"save it as xlsx":  []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
		"not a valid zip":  workbookOf(t, false, someCells)[:500],
		"1904":             workbookOf(t, true, someCells),
		"limit of 256 MiB": workbookOf(t, false, map[string]any{"XFD1": 1, "A20000": 1}),
		"size exceeds":     declared.Bytes(),
	} {
		if _, err := open(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error is %v, want %q", err, want)
		}
	}
}
