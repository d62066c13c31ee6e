package transit

import "cmp"

// Vessel holds a ship's particulars. AIS has no way to tell a zero from "not
// available" in any of them, so here too the zero value is unknown.
type Vessel struct {
	Name     string `json:"Name,omitempty"`
	IMO      int    `json:"IMO,omitempty"`
	CallSign string `json:"CallSign,omitempty"`
	// Type is the AIS ship type, from 1 to 99.
	Type int `json:"Type,omitempty"`
	// Class is set by a register. Otherwise see [Vessel.ClassAt].
	Class    Class   `json:"Class,omitempty"`
	LengthM  float64 `json:"LengthM,omitempty"`
	BeamM    float64 `json:"BeamM,omitempty"`
	DraughtM float64 `json:"DraughtM,omitempty"`
	Antenna  Antenna `json:"Antenna,omitzero"`
}

// Antenna gives the distances from the position antenna to the ship's
// extremes, which AIS calls A, B, C and D.
type Antenna struct {
	BowM       float64 `json:"BowM"`
	SternM     float64 `json:"SternM"`
	PortM      float64 `json:"PortM"`
	StarboardM float64 `json:"StarboardM"`
}

// Known reports whether the antenna's place is known. A ship that knows only
// its size sends A = C = 0 (ITU-R M.1371-5, annex 8, figure 41).
func (a Antenna) Known() bool { return a.BowM > 0 || a.SternM > 0 && a.PortM > 0 }

// Or returns v with whatever it lacks taken from w.
func (v Vessel) Or(w Vessel) Vessel {
	return Vessel{
		Name: cmp.Or(v.Name, w.Name), IMO: cmp.Or(v.IMO, w.IMO), CallSign: cmp.Or(v.CallSign, w.CallSign),
		Type: cmp.Or(v.Type, w.Type), Class: cmp.Or(v.Class, w.Class),
		LengthM: cmp.Or(v.LengthM, w.LengthM), BeamM: cmp.Or(v.BeamM, w.BeamM),
		DraughtM: cmp.Or(v.DraughtM, w.DraughtM), Antenna: cmp.Or(v.Antenna, w.Antenna),
	}
}

// Class is a vessel class of the JOMOPANS-ECHO model (MacGillivray and de Jong,
// J. Mar. Sci. Eng. 9, 369, 2021).
type Class string

// The vessel classes.
const (
	Bulker         Class = "bulker"
	Container      Class = "container"
	Cruise         Class = "cruise"
	Dredger        Class = "dredger"
	Fishing        Class = "fishing"
	Government     Class = "government"
	Naval          Class = "naval"
	Other          Class = "other"
	Passenger      Class = "passenger"
	Recreational   Class = "recreational"
	Tanker         Class = "tanker"
	Tug            Class = "tug"
	VehicleCarrier Class = "vehicle-carrier"
)

// Classes returns every class, in alphabetical order.
func Classes() []Class {
	return []Class{Bulker, Container, Cruise, Dredger, Fishing, Government, Naval, Other,
		Passenger, Recreational, Tanker, Tug, VehicleCarrier}
}

// ClassAt returns v.Class if it is set, and else the class that the AIS type
// implies. AIS does not tell bulkers from container ships, so the model draws
// the line at 16 kn.
func (v Vessel) ClassAt(speedKn float64) Class {
	switch t := v.Type; {
	case v.Class != "":
		return v.Class
	case t == 30:
		return Fishing
	case t == 31, t == 32, t == 52:
		return Tug
	case t == 33:
		return Dredger
	case t == 35:
		return Naval
	case t == 36, t == 37:
		return Recreational
	case t == 51, t == 53, t == 55:
		return Government
	case t/10 == 6 && v.LengthM > 100:
		return Cruise
	case t/10 == 6:
		return Passenger
	case t >= 71 && t <= 74, t/10 == 7 && speedKn > 16:
		return Container
	case t/10 == 7:
		return Bulker
	case t/10 == 8:
		return Tanker
	}
	return Other
}

// Typical guesses the draught of a ship of class c, and its length if that is
// zero. The proportions are passby's own rules of thumb and come from no standard.
func (c Class) Typical(lengthM float64) Vessel {
	usualLengthM, lengthToDraught := 50.0, 16.0
	switch c {
	case Bulker, Tanker:
		usualLengthM, lengthToDraught = 190, 20
	case Container, VehicleCarrier:
		usualLengthM, lengthToDraught = 220, 23
	case Cruise:
		usualLengthM, lengthToDraught = 230, 32
	case Passenger, Naval, Dredger:
		usualLengthM, lengthToDraught = 70, 20
	case Tug, Fishing:
		usualLengthM, lengthToDraught = 28, 7
	case Recreational:
		usualLengthM, lengthToDraught = 14, 9
	}
	lengthM = cmp.Or(lengthM, usualLengthM)
	return Vessel{LengthM: lengthM, DraughtM: lengthM / lengthToDraught}
}
