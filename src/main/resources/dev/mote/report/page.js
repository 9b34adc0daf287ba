// Draws each figure from the JSON beside it, which Chart.java describes. Names reach the page only as text on a canvas.
(function () {
  'use strict';

  // Okabe and Ito's colours, which people with colour blindness can tell apart.
  const PALETTE = ['#222222', '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#888888'];
  const INK = '#39424b';
  const LEGEND_LINE = 22;

  const colourOf = layer => PALETTE[layer.colour === 0 ? 0 : 1 + ((layer.colour - 1) % (PALETTE.length - 1))];
  const rowsOf = columns => columns[0].map((_, i) => columns.map(column => column[i]));
  const isLong = layer => ['line', 'paths', 'shades'].includes(layer.kind) && layer.columns[0].length >= 50;
  const isWhole = row => row.every(value => value !== null);

  function short(value) {
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(12));
    return size !== 0 && (size >= 1e9 || size < 1e-4) ? rounded.toExponential() : String(rounded);
  }

  function line(layer, columns, style) {
    const isAlone = columns[0].length === 1;
    return { type: 'line', data: rowsOf(columns), showSymbol: isAlone, symbol: 'circle', lineStyle: style };
  }

  // A series that draws each row, or with `once` all of them together, in its own way.
  function custom(rows, encode, draw, once) {
    const renderItem = (item, api) => (once && item.dataIndex > 0 ? undefined : draw(api.coord, rows[item.dataIndex], item));
    return { type: 'custom', data: rows, encode, clip: true, silent: true, tooltip: { show: false }, renderItem };
  }

  function errors(layer, width, opacity) {
    return custom(rowsOf(layer.columns).filter(isWhole), { x: 0, y: [1, 2] }, (at, [x, low, high]) => ({
      type: 'polyline',
      shape: { points: [at([x, low]), at([x, high])] },
      style: { stroke: colourOf(layer), lineWidth: width, opacity },
    }));
  }

  function picture(layer) {
    const [xs, , , ...levels] = layer.columns;
    const canvas = Object.assign(document.createElement('canvas'), { width: 1000, height: levels.length });
    const pen = canvas.getContext('2d');
    const place = x => Math.round(((x - xs[0]) / (xs[xs.length - 1] - xs[0])) * canvas.width);
    pen.fillStyle = colourOf(layer);
    xs.forEach((x, i) => {
      const left = place((x + xs[Math.max(0, i - 1)]) / 2);
      const right = place((x + xs[Math.min(xs.length - 1, i + 1)]) / 2);
      levels.forEach((shades, level) => {
        pen.globalAlpha = shades[i] / 99;
        pen.fillRect(left, levels.length - 1 - level, right - left, 1);
      });
    });
    return canvas;
  }

  const KINDS = {
    line: layer => [line(layer, layer.columns, { width: layer.columns[0].length > 400 ? 1 : 1.8 })],
    dashes: layer => [line(layer, layer.columns, { width: 1.5, type: 'dashed' })],
    points: layer => {
      const isDense = layer.columns[0].length > 250;
      return [{ type: 'scatter', data: rowsOf(layer.columns), symbolSize: isDense ? 3 : 5.5, progressive: 0, z: 5 }];
    },
    paths: layer =>
      layer.columns.slice(1).map(ys => ({
        ...line(layer, [layer.columns[0], ys], { width: 1, opacity: 0.3 }),
        tooltip: { show: false },
      })),
    errors: layer => [errors(layer, 1.5, 1)],
    band: layer => {
      const rows = rowsOf(layer.columns).filter(isWhole);
      const outline = at => rows.map(([x, low]) => at([x, low])).concat(rows.map(([x, , high]) => at([x, high])).reverse());
      const draw = at => ({ type: 'polygon', shape: { points: outline(at) }, style: { fill: colourOf(layer), opacity: 0.2 } });
      return [rows.length === 1 ? errors(layer, 12, 0.2) : custom(rows, { x: 0, y: [1, 2] }, draw, true)];
    },
    bars: layer => [
      custom(rowsOf(layer.columns), { x: [0, 1], y: 2 }, (at, [left, right, height]) => ({
        type: 'polygon',
        shape: { points: [at([left, 0]), at([left, height]), at([right, height]), at([right, 0])] },
        style: { fill: colourOf(layer), opacity: 0.55 },
      })),
    ],
    ticks: layer => [
      custom(layer.columns[0].map(x => [x, 0]), { x: 0, y: 1 }, (at, row) => {
        const [x, y] = at(row);
        return { type: 'polyline', shape: { points: [[x, y], [x, y - 10]] }, style: { stroke: colourOf(layer), lineWidth: 1 } };
      }),
    ],
    shades: layer => {
      const rows = rowsOf(layer.columns.slice(0, 3));
      const image = picture(layer);
      const draw = (at, [first, low, high]) => {
        const [x, y] = at([first, high]);
        const [right, bottom] = at([rows[rows.length - 1][0], low]);
        return { type: 'image', style: { image, x, y, width: right - x, height: bottom - y } };
      };
      return [custom(rows, { x: 0, y: [1, 2] }, draw, true)];
    },
  };

  const DATES = {
    year: '{yyyy}',
    month: '{MMM} {yyyy}',
    day: '{d} {MMM} {yyyy}',
    hour: '{d} {MMM} {HH}:{mm}',
    minute: '{HH}:{mm}',
  };

  // A tight axis ends where the data does, and its ends, which are no round numbers, get no labels.
  function axis({ name, scale }, isX, width, isTight) {
    const ends = isTight ? { showMinLabel: false, showMaxLabel: false } : {};
    return {
      ...(isTight ? { min: 'dataMin', max: 'dataMax' } : {}),
      type: { time: 'time', log: 'log' }[scale] || 'value',
      scale: scale !== 'from_zero',
      name,
      nameLocation: isX ? 'middle' : 'end',
      nameGap: isX ? 28 : 12,
      nameTextStyle: { color: INK, fontSize: 13, align: isX ? 'center' : 'left' },
      splitNumber: isX ? Math.max(3, Math.floor(width / 130)) : 5,
      axisLine: { onZero: false, show: true },
      axisLabel: { color: INK, hideOverlap: true, formatter: scale === 'time' ? DATES : short, ...ends },
      splitLine: { show: !isX, lineStyle: { color: '#eceff2' } },
    };
  }

  function option(chart, width) {
    const series = chart.layers.flatMap(layer =>
      KINDS[layer.kind](layer).map(own => ({ name: layer.name || undefined, color: colourOf(layer), ...own })));
    const keys = new Map(chart.layers.filter(layer => layer.name).map(layer => [layer.name, layer]));
    const icons = { band: 'rect', bars: 'rect', points: 'circle', ticks: 'path://M0 0h2v10h-2z' };
    const legend = [...keys].map(([name, { kind }]) => ({
      name,
      icon: icons[kind] || 'path://M0 0h20v2h-20z',
      itemStyle: { opacity: kind === 'band' ? 0.35 : 1 },
    }));
    const legendLines = Math.ceil([...keys.keys()].reduce((sum, name) => sum + 7 * name.length + 36, 0) / (0.9 * width));
    return {
      animation: false,
      useUTC: true,
      grid: { left: 8, right: 28, top: 32, bottom: 26 + LEGEND_LINE * legendLines, containLabel: true },
      legend: { data: legend, bottom: 0, itemWidth: 16, itemHeight: 10, textStyle: { color: INK } },
      tooltip: { trigger: 'axis', renderMode: 'richText', confine: true },
      xAxis: axis(chart.x, true, width, chart.x.scale === 'linear' && chart.layers.some(isLong)),
      yAxis: axis(chart.y, false, width),
      series,
    };
  }

  function draw(figure) {
    const plot = figure.querySelector('.plot');
    const chart = JSON.parse(figure.querySelector('script').textContent);
    const drawing = echarts.init(plot);
    let width = plot.clientWidth;
    plot.setAttribute('aria-label', chart.y.name + ' against ' + chart.x.name);
    drawing.setOption(option(chart, width));
    new ResizeObserver(() => {
      if (plot.clientWidth !== width) {
        width = plot.clientWidth;
        drawing.resize();
        drawing.setOption(option(chart, width));
      }
    }).observe(plot);
    figure.dataset.drawn = 'yes';
  }

  // One at a time, so that the page can be read while the rest are drawn.
  document.querySelectorAll('figure').forEach(figure => setTimeout(draw, 0, figure));
})();
