package ais

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/text/encoding/charmap"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

func isGPX(line []byte) bool { return bytes.Contains(line, []byte("<gpx")) }

// gpx reads the track points of a GPX file. Speed and course are left to follow from them.
func (s *scanner) gpx(text io.Reader) error {
	if s.MMSI == 0 {
		return ErrNeedsMMSI
	}
	s.summary.Format = "GPX"
	// Only ASCII matters, and as Latin-1 no byte of any code page is an error.
	decoder := xml.NewDecoder(charmap.ISO8859_1.NewDecoder().Reader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder.Strict = false // plotters leave an ampersand in a name as it is
	for before := s.summary.Records; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && s.summary.Records == before {
			return errors.New("it holds no track points; export the track, not a route or waypoints")
		} else if err != nil {
			return endOf(err)
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "trkpt" {
			continue
		}
		var point trackPoint
		if err := decoder.DecodeElement(&point, &start); err != nil {
			return endOf(err)
		}
		s.summary.Records++
		if f, err := s.trackFix(point); err != nil {
			line, _ := decoder.InputPos()
			s.garbled(line, err)
		} else if err := s.report(f); err != nil {
			return err
		}
	}
}

type trackPoint struct {
	Latitude  string `xml:"lat,attr"`
	Longitude string `xml:"lon,attr"`
	Time      string `xml:"time"`
}

func (s *scanner) trackFix(point trackPoint) (transit.Fix, error) {
	f := blankFix()
	f.Position.Latitude, _ = delimited.Point.Number([]byte(point.Latitude))
	f.Position.Longitude, _ = delimited.Point.Number([]byte(point.Longitude))
	stamp, err := timestamp.Parse(point.Time, "")
	if err != nil || !f.Position.Valid() {
		return f, errors.New("a track point lacks its position or its time")
	}
	if stamp.Precision > 0 {
		s.sanity.withoutSeconds++
	}
	f.MMSI, f.Time = s.MMSI, stamp.Time // GPX times are UTC by definition, with or without their Z
	return f, nil
}
