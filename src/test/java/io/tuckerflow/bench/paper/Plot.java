package io.tuckerflow.bench.paper;

import java.awt.Color;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One panel of a figure. Figures have two panels to a row. */
final class Plot {

  /** Okabe and Ito's colours, which the colour-blind can tell apart. */
  private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0x000000};

  private final XYChart chart;

  Plot(String title, String x, String y) {
    chart =
        new XYChartBuilder()
            .width(560)
            .height(340)
            .title(title)
            .xAxisTitle(x)
            .yAxisTitle(y)
            .build();
    chart.getStyler().setChartBackgroundColor(Color.WHITE);
    chart.getStyler().setLegendPosition(LegendPosition.OutsideE);
    chart.getStyler().setLegendBorderColor(Color.WHITE);
    chart.getStyler().setPlotGridLinesColor(new Color(0xE4E4E4));
    chart.getStyler().setMarkerSize(7);
    chart.getStyler().setXAxisTickMarkSpacingHint(90);
  }

  Plot logX() {
    chart.getStyler().setXAxisLogarithmic(true);
    return this;
  }

  Plot logY() {
    chart.getStyler().setYAxisLogarithmic(true);
    return this;
  }

  XYSeries line(String name, int colour, double[] x, double[] y) {
    XYSeries series = chart.addSeries(name, x, y);
    series.setLineColor(new Color(COLOURS[colour]));
    series.setMarkerColor(new Color(COLOURS[colour]));
    series.setLineStyle(SeriesLines.SOLID);
    series.setMarker(SeriesMarkers.NONE);
    return series;
  }

  void points(String name, int colour, double[] x, double[] y) {
    line(name, colour, x, y).setMarker(SeriesMarkers.CIRCLE);
  }

  XYSeries dashes(String name, int colour, double[] x, double[] y) {
    XYSeries series = line(name, colour, x, y);
    series.setLineStyle(SeriesLines.DASH_DASH);
    return series;
  }

  static void save(Path file, List<Plot> panels) throws IOException {
    List<XYChart> charts = panels.stream().map(panel -> panel.chart).toList();
    try (OutputStream out = Files.newOutputStream(file)) {
      BitmapEncoder.saveBitmap(charts, charts.size() / 2, 2, out, BitmapEncoder.BitmapFormat.PNG);
    }
    System.err.println("Wrote " + file);
  }
}
