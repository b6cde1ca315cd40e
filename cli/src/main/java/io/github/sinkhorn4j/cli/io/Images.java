package io.github.sinkhorn4j.cli.io;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** PNG and JPEG files, through ImageIO. */
final class Images {
  private static final int BYTES_PER_PIXEL = 16;
  private static final int WHITE = 255;

  private Images() {}

  static boolean isImage(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (Source source = new Source(file)) {
      source.start();
      return source.isImage();
    } catch (IOException e) {
      throw new FileException(file.toString(), e);
    }
  }

  static GreyImage read(Path file, Consumer<String> notes) {
    try (Source source = new Source(file)) {
      source.start();
      BufferedImage image = decode(source);
      GreyImage grey = toGrey(image);
      if (Arrays.stream(grey.pixels()).allMatch(level -> level == 0)) {
        throw new FileException(source.name(), "the image is all black, so it has no mass");
      }
      boolean colour = image.getColorModel().getNumColorComponents() > 1;
      notes.accept(
          source.name()
              + ": image, "
              + grey.width()
              + " wide and "
              + grey.height()
              + " high; "
              + (colour ? "colours taken as grey levels; " : "")
              + "brightness is mass");
      return grey;
    } catch (IOException e) {
      throw new FileException(file.toString(), e);
    }
  }

  private static BufferedImage decode(Source source) throws IOException {
    try (ImageInputStream in = new MemoryCacheImageInputStream(source.stream())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!source.isImage() || !readers.hasNext()) {
        throw new FileException(source.name(), "is not a PNG or JPEG image");
      }
      ImageReader reader = readers.next();
      List<String> warnings = new ArrayList<>();
      reader.addIIOReadWarningListener((ignored, warning) -> warnings.add(warning));
      try {
        reader.setInput(in, true, true);
        double pixels = (double) reader.getWidth(0) * reader.getHeight(0);
        Limits.requireRoom(source.name(), BYTES_PER_PIXEL * pixels);
        BufferedImage image = reader.read(0);
        // The JPEG reader only warns about missing data, and fills it in with grey.
        if (warnings.stream().anyMatch(w -> w.matches("(?is).*(truncated|premature|corrupt).*"))) {
          throw new IOException(warnings.get(0));
        }
        return image;
      } catch (FileException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        throw new FileException(source.name(), "the image is damaged (" + e.getMessage() + ")");
      } finally {
        reader.dispose();
      }
    }
  }

  /** Uses the stored samples, since getRGB would put grey levels through a gamma curve. */
  private static GreyImage toGrey(BufferedImage image) {
    ColorModel model = image.getColorModel();
    Raster raster = image.getRaster();
    int width = image.getWidth();
    double[] pixels = new double[width * image.getHeight()];
    double[] samples = new double[Math.max(4, raster.getNumBands())];
    boolean colour = model.getNumColorComponents() >= 3;
    double full = model instanceof IndexColorModel ? WHITE : (1 << model.getComponentSize(0)) - 1;
    for (int i = 0; i < pixels.length; i++) {
      raster.getPixel(i % width, i / width, samples);
      if (model instanceof IndexColorModel palette) {
        int index = (int) samples[0];
        samples[0] = palette.getRed(index);
        samples[1] = palette.getGreen(index);
        samples[2] = palette.getBlue(index);
        samples[3] = palette.getAlpha(index);
      }
      double level =
          colour ? (299 * samples[0] + 587 * samples[1] + 114 * samples[2]) / 1000 : samples[0];
      double opacity = model.hasAlpha() ? samples[colour ? 3 : 1] / full : 1;
      pixels[i] = level / full * opacity;
    }
    return new GreyImage(width, image.getHeight(), pixels);
  }

  /** Writes 8-bit grey levels, scaled so that the largest value is white. */
  static void writePng(GreyImage grey, OutputStream out) throws IOException {
    double largest = Arrays.stream(grey.pixels()).max().orElse(0);
    int[] levels =
        Arrays.stream(grey.pixels())
            .mapToInt(value -> value > 0 ? (int) Math.round(value / largest * WHITE) : 0)
            .toArray();
    BufferedImage image =
        new BufferedImage(grey.width(), grey.height(), BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setSamples(0, 0, grey.width(), grey.height(), 0, levels);
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, "png", stream);
    }
  }
}
