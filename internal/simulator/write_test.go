package simulator

import "testing"

func BenchmarkWrite(b *testing.B) {
	for _, s := range []Scene{Small(), Demo()} {
		b.Run(s.Station, func(b *testing.B) {
			for b.Loop() {
				if err := s.Write(b.Context(), b.TempDir()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
