<?php
/**
 * Keeps a body that the user may not read out of pages, lists, feeds, embeds and the REST API.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Post;
use WP_REST_Response;

defined( 'ABSPATH' ) || exit;

function add_body_hooks(): void {
	// `get_the_content` has no filter, but it reads the pages that this one returns.
	add_filter( 'content_pagination', fn( $pages, $post ) => Gate::withholds( get_post( $post ) ) ? array( stand_in() ) : $pages, PHP_INT_MAX, 2 );
	add_filter( 'get_the_excerpt', fn( $text, $post = null ) => unless_withheld( $text, get_post( $post ) ), PHP_INT_MAX, 2 );
	foreach ( array( 'the_content_feed', 'the_excerpt_rss', 'the_excerpt_embed' ) as $filter ) {
		add_filter( $filter, fn( $text ) => unless_withheld( $text, get_post() ), PHP_INT_MAX );
	}
	// Feeds list the audio and video files that a body links to.
	foreach ( array( 'rss_enclosure', 'atom_enclosure' ) as $filter ) {
		add_filter( $filter, fn( $tag ) => Gate::withholds( get_post() ) ? '' : $tag, PHP_INT_MAX );
	}
	// After page builders have put in their own copy of the body, and before LearnDash puts in any refusal of its own.
	add_action( 'wp_loaded', fn() => add_filter( 'the_content', fn( $text ) => post_password_required() ? $text : unless_withheld( $text, get_post() ), 9 ) );
	add_filter( 'the_content', fn( $html ) => final_content( $html, get_post() ), PHP_INT_MAX );
	add_filter( 'learndash_content', fn( $html, $post = null ) => final_content( $html, get_post( $post ) ), PHP_INT_MAX, 2 );
	foreach ( array_keys( METERED_KINDS ) as $post_type ) {
		add_filter( "rest_prepare_$post_type", __NAMESPACE__ . '\withhold_from_rest', PHP_INT_MAX, 2 );
	}
}

function stand_in(): string {
	return esc_html__( 'Open this lesson to read it.', 'viewpass' );
}

function unless_withheld( ?string $text, ?WP_Post $post ): ?string {
	return Gate::withholds( $post ) ? stand_in() : $text;
}

/** By now LearnDash has added the lesson's video, materials and buttons, which a lock hides too. */
function final_content( ?string $html, ?WP_Post $post ): ?string {
	if ( ! $post || ! Gate::withholds( $post ) ) {
		return $html;
	}
	$answer = Gate::answer( $post );
	if ( $answer ) {
		return lock_screen( $answer, $post );
	}
	$shows_refusal = Gate::is_page_of( $post ) && ! is_offered( $post, get_current_user_id() );
	return $shows_refusal ? $html : wpautop( stand_in() );
}

function withhold_from_rest( WP_REST_Response $response, WP_Post $post ): WP_REST_Response {
	if ( ! Gate::withholds( $post ) ) {
		return $response;
	}
	$data   = (array) $response->get_data();
	$hidden = array(
		'rendered'  => '',
		'protected' => true,
	);
	foreach ( preg_grep( '/^(content|excerpt)$|(materials|video_url)$/', array_keys( $data ) ) as $field ) {
		$data[ $field ] = is_array( $data[ $field ] ) ? $hidden : '';
	}
	$response->set_data( $data );
	return $response;
}
