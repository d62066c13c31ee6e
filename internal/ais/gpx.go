package ais

import (
	"encoding/xml"
	"errors"
	"io"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/timestamp"
)

// gpx reads the track points of a GPX file. Speed and course are left to follow from them.
func (s *scanner) gpx(text io.Reader) error {
	if s.MMSI == 0 {
		return ErrNeedsMMSI
	}
	s.summary.Format = "GPX"
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // only digits are read
	for {
		token, err := decoder.Token()
		if err != nil {
			return endOf(err)
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "trkpt" {
			continue
		}
		var point struct {
			Latitude  *float64 `xml:"lat,attr"`
			Longitude *float64 `xml:"lon,attr"`
			Time      string   `xml:"time"`
		}
		err = decoder.DecodeElement(&point, &start)
		if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
			return endOf(err)
		}
		s.summary.Records++
		stamp, timeErr := timestamp.Parse(point.Time, "")
		if err != nil || timeErr != nil || point.Latitude == nil || point.Longitude == nil {
			line, _ := decoder.InputPos()
			s.garbled(line, errors.New("a track point lacks its position or its time"))
			continue
		}
		f := blankFix()
		// GPX times are UTC by definition, with or without their Z.
		f.MMSI, f.Time, f.Position = s.MMSI, stamp.Time, transit.Position{Latitude: *point.Latitude, Longitude: *point.Longitude}
		if err := s.report(f); err != nil {
			return err
		}
	}
}
