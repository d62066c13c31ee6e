package config_test

import (
	"bytes"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/config"
)

func file(text string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
}

func workbook(t *testing.T, rows ...[]any) string {
	book := excelize.NewFile()
	var data bytes.Buffer
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestSpellingsOfOneCurve(t *testing.T) {
	want := []spectrum.Point{{Hz: 10, Offset: -177.5}, {Hz: 2500, Offset: -171}}
	for name, text := range map[string]string{
		"plain":           "frequency,sensitivity\n10,-177.5\n2500,-171\n",
		"trailing commas": "Frequency,Analog Sensitivity,\n10,-177.5,\n2500,-171,\n",
		"RTsys":           "10;G:-177.5\n2500;G:-171\n",
		"no header":       "10,-177.5\n2500,-171",
		"spaces":          "Serial 17\nFrequency (Hz)   Sensitivity (dB re 1 V/uPa)\n  10   -177.5\n2500   -171\n",
		"decimal commas":  "\ufeffCalibration;\r\n;\r\nFrequenz [Hz];Sensitivity [dB]\r\n10;\u2212177,5\r\n2500;-171\r\n;\r\n",
		"kilohertz":       "Phase,Freq (kHz),Sensitivity\n3,2.5,-171\n4,0.01,-177.5\n",
		"commented":       "# kHz, dB\n0.01, -177.5\n# again\n2.5, -171\n",
		"a workbook":      workbook(t, []any{"Hydrophone 17"}, nil, []any{"Frequency [Hz]", "Sensitivity [dB]"}, []any{10, -177.5}, []any{2500, -171}),
	} {
		if got, err := config.ReadCurve(file(text)); err != nil || got.Counts || !slices.Equal(got.Points, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	if got, err := config.ReadCurve(file("# Hz, dB re counts^2/uPa^2\n1, -48.5\n100, -31\n")); err != nil || !got.Counts || len(got.Points) != 2 {
		t.Errorf("in counts: got %v, %v", got, err)
	}
}

func TestCurvesThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"10,177\n100,177\n":                    "change the signs",
		"10,-31\n100,-31\n":                    "if it is per count",
		"f,db\n#REF!,-170\n10,-177\n20,-177\n": `line 2: "#REF!" is not a number`,
		"10,-177\n":                            "two points",
		"10,-177\n10,-171\n":                   "two sensitivities at 10 Hz",
		"10,-177\n100,\n1000,-177\n":           "line 2: it lacks",
		"10,-177\n100,-177,5\n":                "line 2: it has more cells",
		"# counts\n10,-177\n100,-177\n":        "speaks of counts",
		"nothing but words, and more words\n":  "no rows",
	} {
		_, err := config.ReadCurve(file(text))
		refused(t, err, want)
	}
}

// A unit density in every bin gives a band the level of its width, 10 lg(0.2308 f).
func TestCurveReachesTheLevels(t *testing.T) {
	text := strings.Replace(example, "full_scale_db: 170", "calibration_file: curve.csv\n    peak_volts: 10\n    gain_db: 6", 1)
	levels := func(text string) (l [41]float32, warnings []string) {
		s := mustRead(t, text, "curve.csv", "50,-170\n500,-170\n501,-176\n2000,-176\n")
		spectrum.NewFilterBank(48000, s.Recorders[0].Channels[0].Calibration).Levels(&l, slices.Repeat([]float32{1}, 24001))
		return l, s.Warnings
	}
	l, warnings := levels(text)
	near(t, "100 Hz", float64(l[10]), 184+13.632)
	near(t, "1 kHz, past a step of 6 dB", float64(l[20]), 190+23.632)
	if !math.IsNaN(float64(l[7])) || !math.IsNaN(float64(l[23])) || len(warnings) != 1 {
		t.Errorf("the bands at the curve's ends are %v and %v, with the warnings %q; want none, and one warning", l[7], l[23], warnings)
	}
	l, _ = levels(text + "    extend_calibration: true\n")
	near(t, "10 Hz, extended", float64(l[0]), 184+3.632)
	near(t, "10 kHz, extended", float64(l[30]), 190+33.632)
}

func TestRegister(t *testing.T) {
	want := map[uint32]transit.Vessel{219990001: {Name: "SØLV, II", Class: transit.VehicleCarrier, LengthM: 199.5}, 2: {DraughtM: 7}}
	for name, text := range map[string]string{
		"plain":      "mmsi,vessel_name,vessel_class,length_m,draught_m\n219990001,\"SØLV, II\",vehicle-carrier,199.5,\n2,,,,7\n",
		"Windows":    "Our fleet\r\nMMSI;Name;Class;LOA (m);Draft [cm];Owner\r\n219990001;S\xd8LV, II;Vehicle Carrier;199,5;n/a;x\r\n2;;;;700;y\r\n",
		"a workbook": workbook(t, []any{"mmsi", "name", "class", "length", "draught"}, []any{219990001, "SØLV, II", "vehicle_carrier", 199.5}, []any{2, nil, nil, nil, 7}),
	} {
		if got := mustRead(t, example+"register: ships\n", "ships", text).Site.Register; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
	for text, want := range map[string]string{
		"mmsi,class\n1,tankr\n":           `line 16: ships: line 2: "tankr" is not a vessel class; did you mean tanker?`,
		"mmsi,draught\n1,85\n":            "line 2: draught: 85 is out of range",
		"mmsi,draught (fathoms)\n1,4\n":   "the unit of column",
		"mmsi,length\n1,80\n1,90\n":       "line 3: MMSI 1 is listed twice",
		"mmsi,length\n2.1999E+08,80\n":    "has lost digits",
		"mmsi,owner\n1,x\n":               "no column of particulars",
		"mmsi,name,length\n1,A, B,80.5\n": "line 2: it has more cells",
	} {
		_, err := read(t, example+"register: ships\n", "ships", text)
		refused(t, err, want)
	}
}

func TestEnvironment(t *testing.T) {
	at := time.Date(2025, 3, 4, 10, 30, 0, 0, time.UTC)
	for name, c := range map[string]struct{ options, text string }{
		"plain": {"", "time,tide_m,wind_mps,current_east_mps,current_north_mps\n2025-03-04T11:00Z,2,5.144,1,0\n2025-03-04T10:00Z,1,5.144,1,0\n"},
		"local": {"timezone: Europe/Paris, date_order: day-first",
			"Date;Time;Tide (cm);Wind speed [kn];Current speed (m/s);Current direction\n04.03.2025;11:00;100;10;1,0;90\n04.03.2025;11:15;;;;\n04.03.2025;12:00;200;10;1,0;90\n"},
		"order from a later row": {"", "Time (UTC-1),tide_m,wind_kn,current_u_cms,current_v_cms\n03/04/2025 09:00,1,10,100,0\n03/04/2025 10:00,2,10,100,0\n03/14/2025 10:00,,,,\n"},
	} {
		e := mustRead(t, example+"environment: [{files: sea.csv, "+c.options+"}]\n", "sea.csv", c.text).Site.Environment
		near(t, name+": tide", e.TideM.At(at), 1.5)
		near(t, name+": wind", e.WindMPS.At(at), 5.144)
		near(t, name+": current", math.Hypot(e.CurrentEastMPS.At(at)-1, e.CurrentNorthMPS.At(at)), 0)
	}
	for text, want := range map[string]string{
		"time,wind\n2025-03-04,5\n":             `the unit of column "wind" is not known`,
		"time,wind_mps\n04/03/2025 10:00,5\n":   "set date_order",
		"time,wind_mps\n2025-03-04,999\n":       "line 2: wind_mps: 999 is out of range",
		"time,current_east_mps\n2025-03-04,1\n": "a current needs",
	} {
		_, err := read(t, example+"environment: sea.csv\n", "sea.csv", text)
		refused(t, err, want)
	}
}

func FuzzTables(f *testing.F) {
	f.Add("# kHz\n1;G:-170\n2;G:-171,5\n")
	f.Add("mmsi,class,draught (ft)\n1,tug,3\n")
	f.Add("date,time,tide_m,current_kn,current_dir\n13/03/2025,10:00,1,1,90\n")
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := config.ReadCurve(file(text)); err == nil {
			for i, p := range c.Points {
				if !p.Offset.Known() || !(p.Hz >= 0 && p.Hz <= math.MaxFloat64) || i > 0 && p.Hz <= c.Points[i-1].Hz {
					t.Errorf("accepted the curve %v", c)
				}
			}
		}
		if register, err := config.ReadRegister(file(text)); err == nil {
			for _, v := range register {
				if !(v.DraughtM >= 0 && v.DraughtM <= 30 && v.LengthM >= 0) {
					t.Errorf("accepted the ship %v", v)
				}
			}
		}
		var e method.Environment
		if config.ReadSeries(file(text), config.Times{Zone: time.UTC}, &e) == nil {
			if len(e.CurrentEastMPS) != len(e.CurrentNorthMPS) || slices.ContainsFunc(e.TideM, func(o method.Observation) bool { return !(math.Abs(o.Value) <= 20) }) {
				t.Errorf("accepted the series %v", e)
			}
		}
	})
}
