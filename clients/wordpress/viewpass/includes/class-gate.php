<?php
/**
 * Decides whether the current user may read a lesson or topic.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Post;

defined( 'ABSPATH' ) || exit;

/** Only a visit to a lesson's own page spends a view. Everywhere else, a body shows only if it would cost nothing. */
final class Gate {
	private const MAX_CHECKED = 500;

	/** The lesson or topic whose own page this is. */
	private static int $page_id = 0;

	/** The answer to this page's view. */
	private static ?array $answer = null;

	/**
	 * By user, then by post.
	 *
	 * @var array<int, array<int, bool>>
	 */
	private static array $readable = array();

	/**
	 * The metered posts that queries have found, so that one call can ask about them all.
	 *
	 * @var array<int, WP_Post>
	 */
	private static array $listed = array();

	public static function add_hooks(): void {
		// Last, so that WordPress's and LearnDash's redirects come first.
		add_action( 'template_redirect', array( self::class, 'visit' ), PHP_INT_MAX );
		add_filter( 'the_posts', array( self::class, 'note_listed' ) );
	}

	/** The answer to this page's view, or null if none was asked for or `$post` is not the page's. */
	public static function answer( ?WP_Post $post ): ?array {
		return $post && $post->ID === self::$page_id ? self::$answer : null;
	}

	public static function is_page_of( WP_Post $post ): bool {
		return $post->ID === self::$page_id;
	}

	public static function visit(): void {
		$post = get_queried_object();
		if ( ! is_singular( array_keys( METERED_KINDS ) ) || ! $post instanceof WP_Post || is_feed() || is_embed() || is_trackback() || is_robots() || is_favicon() ) {
			return;
		}
		self::$page_id = $post->ID;
		$user_id       = get_current_user_id();
		forbid_caching();
		if ( ! $user_id || self::is_unmetered( $post ) ) {
			self::$readable[ $user_id ][ $post->ID ] = true;
		} elseif ( self::is_fetched_ahead() ) {
			// A browser keeps a successful prefetch whatever its headers say, and would show it without asking again.
			status_header( 503 );
			exit;
		} elseif ( in_array( $_SERVER['REQUEST_METHOD'] ?? '', array( 'GET', 'POST' ), true ) && ! is_preview() && is_offered( $post, $user_id ) ) {
			self::$answer                            = self::view( $post, $user_id );
			self::$readable[ $user_id ][ $post->ID ] = self::$answer['allowed'];
		}
	}

	/**
	 * Notes a query's posts.
	 *
	 * @param mixed $posts What the query found.
	 * @return mixed
	 */
	public static function note_listed( $posts ) {
		foreach ( (array) $posts as $post ) {
			if ( $post instanceof WP_Post && isset( METERED_KINDS[ $post->post_type ] ) ) {
				self::$listed[ $post->ID ] = $post;
			}
		}
		return $posts;
	}

	public static function withholds( ?WP_Post $post ): bool {
		if ( ! $post || ! isset( METERED_KINDS[ $post->post_type ] ) ) {
			return false;
		}
		$user_id = get_current_user_id();
		if ( ! isset( self::$readable[ $user_id ][ $post->ID ] ) ) {
			if ( self::is_unmetered( $post ) ) {
				return false;
			}
			self::check( $post, $user_id );
		}
		return ! self::$readable[ $user_id ][ $post->ID ];
	}

	private static function is_unmetered( WP_Post $post ): bool {
		return current_user_can( 'edit_others_courses' ) || current_user_can( 'edit_post', $post->ID ) || is_sample( $post );
	}

	/** A prefetch, a prerender, a browser's thumbnail, or another page's image or script. */
	private static function is_fetched_ahead(): bool {
		$purposes = array_intersect_key( $_SERVER, array_flip( array( 'HTTP_SEC_PURPOSE', 'HTTP_PURPOSE', 'HTTP_X_PURPOSE', 'HTTP_X_MOZ' ) ) );
		return preg_grep( '/prefetch|prerender|preview/i', $purposes )
			|| ! in_array( $_SERVER['HTTP_SEC_FETCH_DEST'] ?? 'document', array( 'document', 'iframe', 'frame', 'empty' ), true );
	}

	private static function named( WP_Post $post ): array {
		return array(
			'contentId' => (string) $post->ID,
			'kind'      => METERED_KINDS[ $post->post_type ],
		);
	}

	private static function view( WP_Post $post, int $user_id ): array {
		// The profile goes first, as a student's groups decide the views that they start with.
		if ( ! get_user_meta( $user_id, SYNCED_META, true ) ) {
			sync_student( $user_id );
		}
		$answer = call( 'POST', '/v1/views', array( 'studentId' => (string) $user_id ) + self::named( $post ) );
		if ( ! is_wp_error( $answer ) && isset( $answer['allowed'], $answer['outcome'] ) ) {
			note_outcome( $user_id, $post->ID, $answer['outcome'] );
			return $answer;
		}
		$fails_open = 'open' === settings()['outage'] && ! is_problem( $answer, 'opened-limit' );
		return array(
			'allowed' => $fails_open || in_array( $post->ID, known_opened( $user_id ), true ),
			'outcome' => 'unavailable',
		);
	}

	/** A page that has asked once does not ask again about the lessons that it lists. */
	private static function check( WP_Post $post, int $user_id ): void {
		$unknown = array_diff_key( self::$listed, self::$readable[ $user_id ] ?? array() );
		$posts   = array_filter( array_slice( array( $post->ID => $post ) + $unknown, 0, self::MAX_CHECKED, true ), fn( WP_Post $one ): bool => ! self::is_unmetered( $one ) );
		$body    = array(
			'studentId' => (string) $user_id,
			'content'   => array_map( fn( WP_Post $one ): array => self::named( $one ), array_values( $posts ) ),
		);
		$answer  = $user_id && ! self::$answer ? call( 'POST', '/v1/views/check', $body ) : null;
		$said    = is_array( $answer ) ? array_column( $answer['items'] ?? array(), 'outcome', 'contentId' ) : array();
		$opened  = $user_id ? known_opened( $user_id ) : array();
		foreach ( array_keys( $posts ) as $id ) {
			self::$readable[ $user_id ][ $id ] = isset( $said[ $id ] )
				? in_array( $said[ $id ], array( 'revisit', 'free', 'exempt', 'untracked' ), true )
				: in_array( $id, $opened, true );
		}
	}
}
