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

// workbookOf returns a workbook whose first sheet is empty. Its second sheet holds the cells,
// in a style that shows no decimals.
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
	noDecimals, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(err)
	for name, value := range cells {
		must(book.SetCellValue("Data", name, value))
		must(book.SetCellStyle("Data", name, name, noDecimals))
	}
	data, err := book.WriteToBuffer()
	must(err)
	return data.Bytes()
}

// withFirstSheet returns a copy of a workbook in which the first sheet has the given XML as its rows.
func withFirstSheet(t testing.TB, workbook []byte, rows string) []byte {
	t.Helper()
	const sheetName = "xl/worksheets/sheet1.xml"
	original, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	var data bytes.Buffer
	w := zip.NewWriter(&data) // writing to memory cannot fail
	for _, member := range original.File {
		if member.Name != sheetName {
			_ = w.Copy(member)
		}
	}
	sheet, _ := w.CreateHeader(&zip.FileHeader{Name: sheetName})
	_, _ = io.WriteString(sheet, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	_ = w.Close()
	return data.Bytes()
}

func openBytes(data []byte) (*Lines, error) {
	return Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

var sampleCells = map[string]any{
	"A1": "Title",
	"A3": "a", "B3": "b", "C3": "c",
	"A4": -177.25, "B4": "\"x\"\ty\nz",
	"A6": 219000001, "C6": "Læsø",
}

func TestWorkbook(t *testing.T) {
	lines, err := openBytes(workbookOf(t, false, sampleCells))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{`4/-177.25/"x" y z/`, "6/219000001//Læsø"}
	got, err := allRows(lines)
	if !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestRefusedWorkbooks(t *testing.T) {
	var declaredTooLarge bytes.Buffer
	w := zip.NewWriter(&declaredTooLarge)
	header := &zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: MaxWorkbook + 1}
	if _, err := w.CreateRaw(header); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	// Two cells that span 16,384 columns and 20,000 rows. They are given as XML because excelize,
	// when it writes such a sheet, can allocate every cell between them.
	const distantCells = `<row r="1"><c r="XFD1"><v>1</v></c></row><row r="20000"><c r="A20000"><v>1</v></c></row>`

	for want, data := range map[string][]byte{
		"save it as xlsx":  []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
		"not a valid zip":  workbookOf(t, false, sampleCells)[:500],
		"1904":             workbookOf(t, true, sampleCells),
		"limit of 256 MiB": withFirstSheet(t, workbookOf(t, false, nil), distantCells),
		"size exceeds":     declaredTooLarge.Bytes(),
	} {
		_, err := openBytes(data)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error is %v, want %q", err, want)
		}
	}
}
