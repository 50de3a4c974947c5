"""Every public demo and figure, and the module of this package that defines it.

A name is listed here, and not found by importing, so that one picture loads no other lesson's code.
"""

from importlib import import_module

from zcourse.widgets.scene import Draw, refusing_overflow

demo = figure = refusing_overflow

DEMOS = {
    "allpass_click": "filtered_signals",
    "forward_backward_click": "filtered_signals",
    "complementary_bands": "filtered_signals",
    "partial_sums": "lesson01_definition",
    "roc_slider": "lesson02_convergence",
    "transform_properties": "lesson03_properties",
    "flip_and_slide": "lesson04_convolution",
    "reverb": "lesson04_convolution",
    "magnitude_surface": "lesson05_poles_and_zeros",
    "truncated_exponential": "lesson05_poles_and_zeros",
    "pole_to_signal": "lesson06_time_behaviour",
    "tuning_fork": "lesson06_time_behaviour",
    "lti_system": "lesson07_lti_systems",
    "audio_echo": "lesson07_lti_systems",
    "long_division": "lesson08_long_division",
    "partial_fractions": "lesson09_partial_fractions",
    "s_to_z": "lesson10_laplace",
    "bounded_input": "lesson11_stability",
    "pole_zero_editor": "lesson12_frequency_response",
    "unilateral_shift": "lesson13_unilateral",
    "difference_equation": "lesson14_difference_equations",
    "loan": "lesson14_difference_equations",
    "allpass_mirror": "lesson15_allpass",
    "delay_equalizer": "lesson15_allpass",
    "algebraic_stability_test": "lesson15_allpass",
    "reflect_zeros": "lesson16_phase",
    "linear_phase_taps": "lesson17_linear_phase",
}
"""What `zcourse.demos` offers. Each parameter has a default, and the module imports no NumPy: the site runs them."""

FIGURES = {
    "equalized_pulse": "filtered_signals",
    "stems": "general",
    "pole_zero": "general",
    "pair": "general",
    "response": "general",
    "unit_circle_frequencies": "lesson01_definition",
    "fourier_domains": "lesson01_definition",
    "exponential_weighting": "lesson01_definition",
    "samples_and_spectrum": "lesson01_definition",
    "roc_tails": "lesson02_convergence",
    "roc_shapes": "lesson02_convergence",
    "before_and_after": "lesson03_properties",
    "flip_then_shift": "lesson04_convolution",
    "window_cases": "lesson04_convolution",
    "sliding_frames": "lesson04_convolution",
    "magnitude_relief": "lesson05_poles_and_zeros",
    "damped_cosine_map": "lesson05_poles_and_zeros",
    "pole_powers": "lesson06_time_behaviour",
    "real_pole_gallery": "lesson06_time_behaviour",
    "conjugate_pole_gallery": "lesson06_time_behaviour",
    "dominant_pole": "lesson06_time_behaviour",
    "moved_zero": "lesson06_time_behaviour",
    "lti_block": "lesson07_lti_systems",
    "direct_form_diagram": "lesson07_lti_systems",
    "block_diagram": "lesson07_lti_systems",
    "connection_diagram": "lesson07_lti_systems",
    "moving_average_smoothing": "lesson07_lti_systems",
    "inversion_contour": "lesson08_long_division",
    "two_pole_regions": "lesson09_partial_fractions",
    "inverses_by_region": "lesson09_partial_fractions",
    "conjugate_pair_envelope": "lesson09_partial_fractions",
    "fourier_inside_roc": "lesson10_laplace",
    "frequency_circle": "lesson10_laplace",
    "strip_to_plane": "lesson10_laplace",
    "aliased_tones": "lesson10_laplace",
    "spectral_replicas": "lesson10_laplace",
    "stability_zones": "lesson11_stability",
    "stability_by_roc": "lesson11_stability",
    "stability_triangle": "lesson11_stability",
    "response_vectors": "lesson12_frequency_response",
    "phase_branches": "lesson12_frequency_response",
    "delayed_burst": "lesson12_frequency_response",
    "notch_widths": "lesson12_frequency_response",
    "settling_sinusoid": "lesson12_passband",
    "half_power_band": "lesson12_passband",
    "unilateral_window": "lesson13_unilateral",
    "samples_crossing_origin": "lesson13_unilateral",
    "free_and_forced": "lesson14_difference_equations",
    "transient_and_steady": "lesson14_difference_equations",
    "ideal_filters": "lesson15_allpass",
    "lowpass_tolerances": "lesson15_allpass",
    "allpass_phase": "lesson15_allpass",
    "delay_equalizer_cascade": "lesson15_allpass",
    "reflection_triangle": "lesson15_allpass",
    "phase_distortion": "lesson16_phase",
    "forward_backward_scheme": "lesson16_phase",
    "forward_backward_pulse": "lesson16_phase",
    "fractional_delay": "lesson16_phase",
    "truncated_lowpass": "lesson16_phase",
    "windowed_lowpass": "lesson16_phase",
    "mirrored_zero_maps": "lesson16_phase",
    "mirrored_zero_phases": "lesson16_phase",
    "linear_phase_types": "lesson17_linear_phase",
    "linear_phase_amplitudes": "lesson17_linear_phase",
    "generalized_linear_phase": "lesson17_linear_phase",
    "type_one_companions": "lesson17_linear_phase",
    "linear_phase_zero_groups": "lesson17_linear_phase",
    "linear_phase_forced_zeros": "lesson17_linear_phase",
    "forward_backward_recording": "recordings",
    "linear_phase_recording": "recordings",
}
"""What `zcourse.figures` offers."""


def find(name: str) -> Draw:
    """Return the function that draws a demo or a figure."""
    module = DEMOS.get(name) or FIGURES[name]
    draw: Draw = getattr(import_module(f"zcourse.gallery.{module}"), name)
    return draw
