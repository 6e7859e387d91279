<?php
/**
 * The notice, the lock screen and the meter.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Post;

defined( 'ABSPATH' ) || exit;

function add_screen_hooks(): void {
	add_action( 'wp_enqueue_scripts', __NAMESPACE__ . '\enqueue_style' );
	add_filter( 'the_content', __NAMESPACE__ . '\add_notice', PHP_INT_MAX );
}

function enqueue_style(): void {
	if ( is_user_logged_in() ) {
		wp_enqueue_style( 'viewpass', plugins_url( 'viewpass.css', PLUGIN_FILE ), array(), VERSION );
	}
}

/** Caching plugins read the constant. WordPress's own headers lack `no-store` before version 6.3. */
function forbid_caching(): void {
	defined( 'DONOTCACHEPAGE' ) || define( 'DONOTCACHEPAGE', true );
	if ( ! headers_sent() ) {
		nocache_headers();
		header( 'Cache-Control: no-store, no-cache, must-revalidate, max-age=0, private' );
	}
}

function add_notice( ?string $html ): ?string {
	$answer = Gate::answer( get_post() );
	if ( empty( $answer['allowed'] ) || empty( $answer['message'] ) || ! in_the_loop() || doing_filter( 'get_the_excerpt' ) ) {
		return $html;
	}
	$notice = sprintf( '<div class="viewpass-notice" role="status" data-outcome="%s">%s</div>', esc_attr( $answer['outcome'] ), as_text( $answer['message'] ) );
	return apply_filters( 'viewpass_notice', $notice, $answer ) . $html;
}

/** Block themes run shortcodes over a finished page, so brackets are escaped as well. */
function as_text( string $text ): string {
	return str_replace( '[', '&#91;', htmlspecialchars( $text, ENT_QUOTES ) );
}

function lock_screen( array $answer, WP_Post $post ): string {
	$locked = 'locked' === $answer['outcome'];
	$screen = sprintf(
		'<section class="viewpass-lock" data-outcome="%s"><h2>%s</h2><p>%s</p>%s</section>',
		esc_attr( $answer['outcome'] ),
		$locked ? esc_html__( 'You have no views left', 'viewpass' ) : esc_html__( 'This lesson cannot be opened just now', 'viewpass' ),
		as_text( $answer['message'] ?? __( 'Lessons that you have opened stay open. Please try again in a few minutes.', 'viewpass' ) ),
		$locked ? pack_offers( $post ) : ''
	);
	return apply_filters( 'viewpass_lock_screen', $screen, $answer, $post );
}

/** The `viewpass_meter` shortcode. It shows nothing to anyone whose views are not counted. */
function meter(): string {
	static $checked = null;
	if ( ! is_connected() || ! is_user_logged_in() || current_user_can( 'edit_others_courses' ) ) {
		return '';
	}
	forbid_caching();
	$question  = array(
		'studentId' => (string) get_current_user_id(),
		'content'   => array(),
	);
	$allowance = Gate::answer( get_post( get_queried_object_id() ) ) ?? ( $checked ??= call( 'POST', '/v1/views/check', $question ) );
	if ( is_wp_error( $allowance ) || ! isset( $allowance['limit'] ) || $allowance['unlimited'] ) {
		return '';
	}
	$label = sprintf(
		/* translators: 1: views left, 2: all of the student's views. */
		_n( '%1$s of %2$s view left', '%1$s of %2$s views left', $allowance['limit'], 'viewpass' ),
		number_format_i18n( $allowance['remaining'] ),
		number_format_i18n( $allowance['limit'] )
	);
	return sprintf(
		'<span class="viewpass-meter"><meter aria-hidden="true" value="%d" max="%d"></meter>%s</span>',
		$allowance['remaining'],
		max( 1, $allowance['limit'] ),
		esc_html( $label )
	);
}
