from hullfatigue_server.methods.rainflow import histogram, history

HANDLERS = {
    "Rainflow": history.count_at_once,
    "StreamRainflow": history.count_stream,
    "MergeRainflow": history.merge,
    "HistogramDamage": histogram.assess,
}
