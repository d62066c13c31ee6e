// Package transforms holds the Beam transforms of passby's pipelines.
//
// Their elements are coarse tasks, which package pipelines plans, and the
// manifest updates that the tasks emit. Each task reads its data from storage
// and writes its output to storage, so no samples pass through the graph.
package transforms
